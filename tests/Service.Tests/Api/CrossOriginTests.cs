using BlindMean.Hosting.Configuration;

namespace BlindMean.Service.Tests.Api;

/// <summary>An origin is only a header's text here: nothing is sent to it.</summary>
public sealed class CrossOriginTests
{
    private const string App = "https://app.example.org";

    [Fact]
    public async Task Any_origin_may_call_the_API_without_cookies_and_not_the_pages()
    {
        var nobody = (await Stores.Admin()).With(null);
        var preflight = await Send(nobody, HttpMethod.Options, "/v1/sessions/1/input", App);
        Assert.Equal("*", preflight["Access-Control-Allow-Origin"]);
        Assert.Equal("PUT", preflight["Access-Control-Allow-Methods"]);
        Assert.Equal("authorization,content-type,idempotency-key", preflight["Access-Control-Allow-Headers"]);
        Assert.DoesNotContain("Access-Control-Allow-Credentials", preflight);
        Assert.DoesNotContain("Access-Control-Allow-Origin", await Send(nobody, HttpMethod.Get, "/join", App));
    }

    [Theory]
    [InlineData("GET", "/v1/sessions", true, "200")]
    [InlineData("GET", "/v1/sessions", false, "401")]
    [InlineData("GET", "/v1/tenants", true, "403")]
    [InlineData("GET", "/v1/nothing", true, "404")]
    [InlineData("DELETE", "/v1/sessions", true, "405")]
    [InlineData("GET", "/v1/sessions?limit=x", true, "422")]
    public async Task Every_reply_exposes_the_headers_that_callers_need(string method, string path, bool hasKey, string status)
    {
        var tenant = await Stores.NewTenant();
        var reply = await Send(hasKey ? tenant : tenant.With(null), HttpMethod.Parse(method), path, App);
        Assert.Equal((status, "*"), (reply[":status"], reply["Access-Control-Allow-Origin"]));
        Assert.Superset(
            new HashSet<string> { "Location", "Retry-After", "WWW-Authenticate", "Allow" },
            reply["Access-Control-Expose-Headers"].Split(',').ToHashSet());
    }

    [Fact]
    public async Task The_setting_narrows_it_to_the_listed_origins()
    {
        await using var service = await InProcessService.Start("AllowedOrigins=http://localhost:3000, https://App.Example.org:443/");
        foreach (var method in new[] { HttpMethod.Options, HttpMethod.Get })
        {
            foreach (var origin in new[] { App, "http://localhost:3000" })
            {
                Assert.Equal(origin, (await Send(service.Admin, method, "/v1/tenants", origin))["Access-Control-Allow-Origin"]);
            }

            foreach (var origin in new[] { "http://app.example.org", $"{App}.example.com", "http://localhost:3001", "null" })
            {
                Assert.DoesNotContain("Access-Control-Allow-Origin", await Send(service.Admin, method, "/v1/tenants", origin));
            }
        }
    }

    [Theory]
    [InlineData("app.example.org")]
    [InlineData("localhost:3000")]
    [InlineData("https://app.example.org/page")]
    [InlineData("https://*.example.org")]
    [InlineData("*,https://app.example.org")]
    [InlineData(",")]
    public async Task A_setting_that_is_no_list_of_origins_stops_the_start(string origins)
    {
        var error = await Assert.ThrowsAsync<StartupException>(() => InProcessService.Start($"AllowedOrigins={origins}"));
        Assert.StartsWith("BlindMean__AllowedOrigins is wrong. Write *, or origins", error.Message);
    }

    /// <returns>The reply's headers, and its status.</returns>
    private static async Task<Dictionary<string, string>> Send(User user, HttpMethod method, string path, string origin)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(method, new Uri(user.Url, path)) { Headers = { { "Origin", origin } } };
        request.Headers.Authorization = user.Key is null ? null : new("Bearer", user.Key);
        if (method == HttpMethod.Options)
        {
            request.Headers.Add("Access-Control-Request-Method", "PUT");
            request.Headers.Add("Access-Control-Request-Headers", "authorization,content-type,idempotency-key");
        }

        using var reply = await http.SendAsync(request);
        var headers = reply.Headers.ToDictionary(header => header.Key, header => string.Join(',', header.Value));
        headers[":status"] = $"{(int)reply.StatusCode}";
        return headers;
    }
}
