namespace BlindMean.Service.Tests.Api;

public sealed class AccessTests
{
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
}
