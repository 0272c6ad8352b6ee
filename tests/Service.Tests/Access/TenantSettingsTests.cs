using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Access;

public sealed class TenantSettingsTests
{
    [Theory, OnEachStore]
    public async Task A_tenants_own_quotas_hold_show_in_its_usage_and_say_whether_waiting_helps(Store store)
    {
        var tenant = await TestTenant.Create(store);
        var owner = tenant.Owner;
        await tenant.Change(new { quotas = new { maxActiveSessions = 1, maxKeys = 1, maxGraphs = 0 }, keepSeconds = 86_400 }).Expect(200);
        var session = await owner.NewSession(Specs.Triangle());

        await IsOverQuota(owner.Post("/v1/sessions", Specs.Triangle()), waitingHelps: true, "1 unfinished");
        await tenant.Change(new { quotas = new { maxSessions = 1 } }).Expect(200);
        await IsOverQuota(owner.Post("/v1/sessions", Specs.Triangle()), waitingHelps: false, "1 sessions");
        await IsOverQuota(owner.Post("/v1/graphs", Specs.Triangle()["graph"]), waitingHelps: false, "0 stored graphs");
        await IsOverQuota(tenant.Admin.Post($"{tenant.Path}/keys"), waitingHelps: false, "1 keys");
        await (await Stores.NewTenant(store)).Post("/v1/graphs", Specs.Triangle()["graph"]).Expect(201);

        var usage = await owner.Get("/v1/usage").Expect(200);
        Assert.Equal(
            [(1, 1), (1, 1), (0, 0), (0, 100)], "activeSessions sessions graphs series".Split(' ').Select(name => Use(usage[name])));
        Assert.True((long)usage["storedBytes"]["used"] > 0);
        Assert.Equal(86_400, (int)(await session.Read())["keepSeconds"]);
        Assert.Equal(86_400, (int)(await owner.Post("/v1/series", Specs.Triangle()).Expect(201))["keepSeconds"]);

        var changed = await tenant.Change("""{ "quotas": { "maxSessions": null, "maxActiveSessions": 2 }, "keepSeconds": null }""")
            .Expect(200);
        Assert.Equal("""{"maxActiveSessions":2,"maxGraphs":0,"maxKeys":1}""", changed["quotas"].ToJsonString());
        Assert.Null((await owner.Post("/v1/sessions", Specs.Triangle()).Expect(201))["keepSeconds"]);
        Assert.Null((await tenant.Change("""{ "quotas": null }""").Expect(200))["quotas"]);

        static (int, int) Use(JsonNode use) => ((int)use["used"], (int)use["quota"]);
    }

    [Fact]
    public async Task A_wrong_setting_or_scope_is_refused_with_its_place_and_changes_nothing()
    {
        var tenant = await TestTenant.Create();

        await tenant.Change(new { quotas = new { maxKeys = 0, maxGraphs = 1 }, keepSeconds = 0 })
            .ExpectProblem(422, "invalid-value", "quotas.maxKeys", "Give 1 to 1,000.", "keepSeconds");
        await tenant.Change(new { quotas = new { maxSesions = 1 } }).ExpectProblem(422, "unknown-member", "maxSessions");
        await tenant.Admin.Post($"{tenant.Path}/keys", new { scope = "readonly" }).ExpectProblem(422, "invalid-value", "read");
        await tenant.Admin.Post($"{tenant.Path}/keys", new { scopes = "read" }).ExpectProblem(422, "unknown-member");

        var stored = await tenant.Admin.Get(tenant.Path).Expect(200);
        Assert.Equal((null, "full"), (stored["quotas"], (string)stored["keys"].AsArray().Single()["scope"]));
    }

    [Theory, OnEachStore]
    public async Task A_read_only_key_that_waits_for_a_period_opens_no_session(Store store)
    {
        var tenant = await TestTenant.Create(store);
        var series = await TestSeries.Create(tenant.Owner, Specs.Triangle().With("schedule", TestSeries.History));

        await (await tenant.NewReader()).Get($"{series.Path}/sessions/1?wait=1").ExpectProblem(404, "not-opened");
        await tenant.Owner.Get($"{series.Path}/sessions/1?wait=1").Expect(200);
    }

    private static async Task IsOverQuota(Task<Reply> call, bool waitingHelps, string quota)
    {
        var problem = await call.ExpectProblem(429, "quota-exceeded", quota);
        Assert.Equal(
            waitingHelps ? (null, 30) : (false, 3600),
            ((bool?)problem["retryable"], (int)(await call).Headers.RetryAfter.Delta.Value.TotalSeconds));
    }
}
