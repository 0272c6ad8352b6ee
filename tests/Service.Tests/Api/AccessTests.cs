using System.Text.Json.Nodes;
using BlindMean.Service.Tests.Cluster;

namespace BlindMean.Service.Tests.Api;

public sealed class AccessTests
{
    /// <summary>The routes come from the OpenAPI document, so a new one is covered without anyone remembering to.</summary>
    [Theory, OnEachStore]
    public async Task Every_route_refuses_no_key_another_tenants_key_and_another_sessions_token(Store store)
    {
        var admin = await Stores.Admin(store);
        var owner = await admin.Post("/v1/tenants", new { name = "owner" }).Expect(201);
        var (tenant, stranger) = (admin.With((string)owner["apiKey"]), await admin.NewTenant());
        var (session, sibling) = (await tenant.NewSession(Specs.Triangle()), await tenant.NewSession(Specs.Triangle()));
        var graph = await tenant.Post("/v1/graphs", Specs.Triangle()["graph"]).Expect(201);
        var (series, otherSeries) = (await TestSeries.Create(tenant, Specs.Triangle()), await TestSeries.Create(tenant, Specs.Triangle()));
        var ids = new Dictionary<string, string>
        {
            ["tenants"] = (string)owner["id"],
            ["sessions"] = session.Id,
            ["series"] = series.Id,
            ["graphs"] = (string)graph["id"],
            ["webhooks"] = (await (await Inbox.New()).Subscribe(tenant)).Id,
        };
        var token = session.Agent("a").Key;
        var forged = token[..^4] + (token[^4] == 'A' ? 'B' : 'A') + token[^3..];

        var operations = await Operations(admin);
        Assert.True(operations.Count > 25);
        foreach (var (method, template, description) in operations)
        {
            var path = template.Replace("{id}", ids[template.Split('/')[2]]).Replace("{keyId}", (string)owner["keys"][0]["id"])
                .Replace("{number}", "1");
            Task<Reply> CallAs(User user) => user.Send(method, path, method == HttpMethod.Get ? null : "{}");
            async Task RefusesStranger(User user, string kind)
            {
                var allowed = description.Split("Takes ")[^1].Contains(kind);
                if (!allowed || template.Contains("{id}"))
                {
                    await CallAs(user).ExpectProblem(allowed ? 404 : 403, allowed ? "not-found" : "wrong-key");
                }
            }

            foreach (var key in new[] { null, "nonsense", forged, tenant.Key[..^6] + "AAAAAA" })
            {
                await CallAs(admin.With(key)).ExpectProblem(401, "unauthenticated");
            }

            await RefusesStranger(stranger, "tenant key");
            await RefusesStranger(sibling.Agent("a"), "agent token");
            await RefusesStranger(otherSeries.Member("a"), "member's token");
            if (!template.StartsWith("/v1/tenants", StringComparison.Ordinal))
            {
                await CallAs(admin).ExpectProblem(403, "wrong-key");
            }
        }

        Assert.Empty(await stranger.List("/v1/sessions"));
        Assert.Empty(await stranger.List("/v1/graphs"));
        Assert.Empty(await stranger.List("/v1/series"));
        await stranger.Post("/v1/sessions", Specs.Triangle().With("graph", new { id = ids["graphs"] }))
            .ExpectProblem(404, "not-found", "graph.id");
        await session.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"]]);
        Assert.Equal(6, await session.Sum());
    }

    [Theory, OnEachStore]
    public async Task A_key_works_from_when_it_is_added_until_it_is_revoked_and_is_shown_once(Store store)
    {
        var admin = await Stores.Admin(store);
        var tenant = await admin.Post("/v1/tenants", new { name = "acme" }).Expect(201);
        var path = $"/v1/tenants/{tenant["id"]}";
        var added = await admin.Post($"{path}/keys").Expect(201);
        await admin.Delete($"{path}/keys/{tenant["keys"][0]["id"]}").Expect(204);

        await admin.With((string)tenant["apiKey"]).Get("/v1/sessions").ExpectProblem(401, "unauthenticated");
        await admin.With((string)added["apiKey"]).Get("/v1/sessions").Expect(200);
        var listed = (await admin.List("/v1/tenants", limit: 20)).Single(other => (string)other["id"] == (string)tenant["id"]);
        Assert.Equal(("acme", (string)added["id"]), ((string)listed["name"], (string)listed["keys"].AsArray().Single()["id"]));
        Assert.DoesNotContain("apiKey", listed.ToJsonString());
    }

    [Theory, OnEachStore]
    public async Task Deleting_a_tenant_ends_its_keys_and_its_sessions(Store store)
    {
        var admin = await Stores.Admin(store);
        var created = await admin.Post("/v1/tenants", new { name = "leaving" }).Expect(201);
        var session = await admin.With((string)created["apiKey"]).NewSession(Specs.Triangle());
        await session.Submit("a", "1").Expect(200);

        await admin.Delete($"/v1/tenants/{created["id"]}").Expect(204);
        await session.Tenant.Get(session.Path).ExpectProblem(401, "unauthenticated");
        Assert.Contains((await session.Submit("b", "1")).Status, new[] { 401, 404 });
        await admin.Get($"/v1/tenants/{created["id"]}").ExpectProblem(404, "not-found");
    }

    [Theory, OnEachStore]
    public async Task Health_and_documentation_need_no_key(Store store)
    {
        var anyone = await (await Stores.Admin(store)).With(null).OnceReady();
        foreach (var path in new[] { "/health/live", "/swagger", "/swagger/v1/swagger.json" })
        {
            Assert.Equal(200, (await anyone.Get(path)).Status);
        }
    }

    private static async Task<List<(HttpMethod Method, string Template, string Description)>> Operations(User user)
    {
        var paths = (await user.Get("/swagger/v1/swagger.json").Expect(200))["paths"].AsObject();
        return
        [
            .. from path in paths
               from call in (JsonObject)path.Value
               select (HttpMethod.Parse(call.Key), path.Key, (string)call.Value["description"]),
        ];
    }
}
