using BlindMean.Hosting.Configuration;

namespace BlindMean.Api.SignOn;

/// <summary>
/// What the page /sign-on needs. It alone talks to the provider, for the console and for Swagger UI, so their own policies
/// allow no other origin, and they load while the provider is away.
/// </summary>
internal static class SignOnPage
{
    public static IApplicationBuilder UseSignOnPage(this IApplicationBuilder app) => app.Use(async (context, next) =>
    {
        var oidc = context.RequestServices.GetRequiredService<Settings>().Oidc;
        switch (context.Request.Path.Value)
        {
            case "/sign-on/offered.json":
                await context.Response.WriteAsJsonAsync(oidc.ClientId is not null);
                return;
            case "/sign-on/provider.json" when oidc.ClientId is not null:
                var provider = await context.RequestServices.GetRequiredService<Provider>().Configuration();
                await context.Response.WriteAsJsonAsync(
                    new { provider.AuthorizationEndpoint, provider.TokenEndpoint, oidc.ClientId, oidc.Scope });
                return;
            case "/sign-on" when oidc.ClientId is not null:
                await AllowTokenEndpoint(context);
                break;
        }

        await next(context);
    });

    private static async Task AllowTokenEndpoint(HttpContext context)
    {
        var fetch = context.RequestServices.GetRequiredService<Provider>().Configuration();

        // The page asks for provider.json next, and shows its failure.
        await ((Task)fetch).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (fetch.IsCompletedSuccessfully && Uri.TryCreate((await fetch).TokenEndpoint, UriKind.Absolute, out var endpoint))
        {
            var headers = context.Response.Headers;
            var origin = endpoint.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
            headers.ContentSecurityPolicy = headers.ContentSecurityPolicy.ToString()
                .Replace("connect-src 'self'", $"connect-src 'self' {origin}", StringComparison.Ordinal);
        }
    }
}
