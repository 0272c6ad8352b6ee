using BlindMean.Hosting.Configuration;
using Microsoft.Net.Http.Headers;

namespace BlindMean.Api.Hosting;

/// <summary>
/// Lets pages of other origins call the API. That gives them nothing by itself: every call needs a bearer key, and no cookie counts.
/// </summary>
internal static class CrossOrigin
{
    /// <summary>The longest that Chromium keeps the answer to a preflight.</summary>
    private static readonly TimeSpan PreflightLifetime = TimeSpan.FromHours(2);

    private static readonly string[] Exposed =
        [HeaderNames.Location, HeaderNames.RetryAfter, HeaderNames.WWWAuthenticate, HeaderNames.Allow, HeaderNames.ContentDisposition];

    /// <summary>Call it before authentication, since a preflight carries no key. It adds its headers to errors too.</summary>
    public static IApplicationBuilder UseCrossOrigin(this IApplicationBuilder app, Settings settings) => app.UseWhen(
        context => context.Request.Path.StartsWithSegments("/v1"),
        api => api.UseCors(policy => policy
            .WithOrigins(OriginListAttribute.Read(settings.AllowedOrigins)!)
            .AllowAnyMethod()
            .AllowAnyHeader()
            .WithExposedHeaders(Exposed)
            .SetPreflightMaxAge(PreflightLifetime)));
}
