using BlindMean.Api.SignOn;
using Microsoft.Extensions.FileProviders;

namespace BlindMean.Api.Pages;

/// <summary>Serves src/Web as it is written: the console at the root, and the participant's page at /join.</summary>
internal static class PageSetup
{
    /// <summary>Only this origin's own files run, nothing is sent to another, and no form can put a value in a URL.</summary>
    private const string OwnFilesOnly = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>With Trusted Types, no text can become markup.</summary>
    private const string PagePolicy = $"{OwnFilesOnly}; img-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";

    /// <summary>Swagger UI has its icons in its stylesheet, and turns the document's descriptions into markup.</summary>
    private const string SwaggerPolicy = $"{OwnFilesOnly}; img-src 'self' data:";

    /// <summary>Also guards whatever later middleware serves: any page of this origin could read the organiser's helper key.</summary>
    public static IApplicationBuilder UsePages(this IApplicationBuilder app) => app
        .Use((context, next) =>
        {
            var headers = context.Response.Headers;
            headers.ContentSecurityPolicy = context.Request.Path.StartsWithSegments("/swagger") ? SwaggerPolicy : PagePolicy;
            headers["Referrer-Policy"] = "no-referrer";
            headers["Cross-Origin-Opener-Policy"] = "same-origin";
            return next(context);
        })
        .UseSignOnPage()
        .Use((context, next) =>
        {
            context.Request.Path = context.Request.Path.Value switch
            {
                "/" => "/console.html",
                "/join" => "/join.html",
                "/sign-on" => "/sign-on.html",
                _ => context.Request.Path,
            };
            return next(context);
        })
        .UseStaticFiles(new StaticFileOptions
        {
            FileProvider = new PhysicalFileProvider(Path.Combine(AppContext.BaseDirectory, "web")),

            // Checked on every load, so that an upgrade never mixes old modules with new.
            OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache",
        });
}
