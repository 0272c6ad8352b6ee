using Swashbuckle.AspNetCore.SwaggerUI;

namespace BlindMean.Service.Tests.Pages;

public sealed class PageHeaderTests
{
    [Fact]
    public async Task Every_page_of_the_origin_runs_only_its_own_files_and_cannot_be_framed()
    {
        var web = Checkout.PathOf("src/Web");
        var ours = Directory.EnumerateFiles(web, "*.html", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(web, file));
        var swaggers = typeof(SwaggerUIOptions).Assembly.GetManifestResourceNames()
            .Where(name => name.Contains(".html", StringComparison.Ordinal))
            .Select(name => $"swagger/{name[..name.IndexOf(".html", StringComparison.Ordinal)].Split('.', '/')[^1]}.html");
        string[] paths = ["/", "/join", "/swagger", "/swagger/", "/SWAGGER/Index.html", .. ours, .. swaggers];
        Assert.Contains("swagger/oauth2-redirect.html", paths);

        var visitor = (await Stores.Admin()).With(null);
        foreach (var path in paths)
        {
            var reply = await visitor.Get(path);
            string Header(string name) => Assert.Single(reply.Headers.GetValues(name));

            Assert.Equal((path, 200, "text/html"), (path, reply.Status, reply.ContentType));
            Assert.Superset(
                new HashSet<string>
                {
                    "default-src 'none'", "script-src 'self'", "style-src 'self'", "connect-src 'self'",
                    "base-uri 'none'", "form-action 'none'", "frame-ancestors 'none'",
                },
                Header("Content-Security-Policy").Split("; ").ToHashSet());
            Assert.Equal(
                ("no-referrer", "same-origin", "nosniff"),
                (Header("Referrer-Policy"), Header("Cross-Origin-Opener-Policy"), Header("X-Content-Type-Options")));
        }
    }

    [Theory]
    [InlineData("/nothing")]
    [InlineData("/v1/nothing")]
    [InlineData("/v1/sessions")]
    [InlineData("/health/ready")]
    public async Task A_browser_gets_no_page_from_an_error_or_a_route(string path)
    {
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        browser.DefaultRequestHeaders.Add("Accept", "text/html");

        using var reply = await browser.GetAsync(new Uri((await Stores.Admin()).Url, path));

        Assert.Matches("^(application/problem.json|text/plain)$", reply.Content.Headers.ContentType.MediaType);
        Assert.Equal(["nosniff"], reply.Headers.GetValues("X-Content-Type-Options"));
    }
}
