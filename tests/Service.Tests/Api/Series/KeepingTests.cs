using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Api;

/// <summary>What a series keeps, for how long, and within which quotas.</summary>
public sealed class KeepingTests
{
    [Fact]
    public async Task A_session_expires_with_nobody_calling_while_its_row_stays_and_its_number_never_opens_again()
    {
        await using var service = await InProcessService.Start("Timing:ReminderPeriod=00:00:00.2");
        var records = new StoredRecords(service.DataDirectory);
        var series = await TestSeries.Create(
            await service.Admin.NewTenant(), Specs.Triangle().With("schedule", TestSeries.History).With("keepSeconds", 1));
        var row = await series.Run(1, "a", "b", "c");

        await Eventually.Holds(
            () => records.Keys().TrueForAll(
                key => !key.Contains((string)row["session"]) && !key.StartsWith("reminder", StringComparison.Ordinal)),
            "the session is erased, and nothing ticks");

        Assert.Equal(row.ToJsonString(), (await series.Rows()).Single().ToJsonString());
        await series.Member("a").Get($"{series.Path}/sessions/1?wait=60").ExpectProblem(404, "not-found");
        await series.Submit("a", 1, 1).ExpectProblem(409, "inputs-closed", "erased");
        Assert.Empty(await series.Tenant.List("/v1/sessions"));
    }

    [Fact]
    public async Task A_deleted_session_leaves_a_failed_row_and_the_series_goes_on()
    {
        var series = await TestSeries.Create(await Stores.NewTenant(), Specs.Triangle().With("schedule", TestSeries.History));
        await series.Submit("a", 1, 1).Expect(200);

        await series.Tenant.Delete($"/v1/sessions/{(await series.Rows())[0]["session"]}").Expect(204);

        Assert.Equal("session-deleted", (string)(await series.EndedRow(1))["failure"]["code"]);
        await series.Submit("b", 1, 1).ExpectProblem(409, "inputs-closed");
        Assert.Equal(3, TestSeries.SumOf(await series.Run(2, "a", "b", "c")));
    }

    [Fact]
    public async Task A_long_result_is_kept_in_small_records_and_deleting_a_series_or_its_tenant_erases_everything()
    {
        const int Length = 100_000;
        await using var service = await InProcessService.Start();
        var records = new StoredRecords(service.DataDirectory);
        var owner = await service.Admin.Post("/v1/tenants", new { name = "owner" }).Expect(201);
        var tenant = service.Admin.With((string)owner["apiKey"]);
        var spec = Specs.Triangle().With("schedule", TestSeries.History);
        var small = await TestSeries.Create(tenant, spec);
        var large = await TestSeries.Create(
            tenant, spec.With("fields", new { w = new { type = "vector", length = Length, min = 0, max = Length } }));
        var values = new { w = Enumerable.Range(0, Length) };
        await tenant.Post(
            $"{large.Path}/inputs",
            new { inputs = large.Invitations.Keys.Select(agent => new { agent, number = 1, values }) })
            .Expect(200);
        await large.Member("a").Get($"{large.Path}/sessions/2").Expect(200);
        await small.Run(1, "a", "b", "c");
        await (await small.WithMembers("a", "b", "d")).Submit("d", 2_000, 1).Expect(200);

        var sums = (await large.EndedRow(1))["result"]["fields"]["w"]["sum"].AsArray();
        Assert.Equal(Enumerable.Range(0, Length).Select(at => 3 * at), sums.Select(sum => (int)sum));
        var sizes = records.Keys().Where(key => key.StartsWith(large.Id, StringComparison.Ordinal))
            .Select(key => records.Bytes(key).Length).ToList();
        Assert.True(sizes.Sum() > 1_000_000 && sizes.Max() < 600_000);

        string[] ids = [large.Id, .. (await large.Rows()).Select(row => (string)row["session"])];
        await tenant.Delete(large.Path).Expect(204);
        await large.Member("a").Get(large.Path).ExpectProblem(401, "unauthenticated");
        await Eventually.Holds(() => !records.Keys().Exists(key => ids.Any(key.Contains)), "the series is erased");
        Assert.Equal(2, (await tenant.List("/v1/sessions")).Count);

        await service.Admin.Delete($"/v1/tenants/{owner["id"]}").Expect(204);
        await Eventually.Holds(() => records.Keys() is ["all/tenants/directory"], "the tenant is erased");
    }

    [Fact]
    public async Task A_series_outruns_the_quota_of_sessions_and_is_held_to_the_others()
    {
        await using var service = await InProcessService.Start(
            "Quotas:MaxSessions=1", "Quotas:MaxActiveSessions=2", "Quotas:MaxSeries=1", "Quotas:MaxSessionsKeptInASeries=2",
            "Quotas:MaxStoredBytes=40000");
        var tenant = await service.Admin.NewTenant();
        var series = await TestSeries.Create(tenant, Specs.Triangle().With("schedule", TestSeries.History));
        await tenant.Post("/v1/series", Specs.Triangle()).ExpectProblem(429, "quota-exceeded", "1 series");
        await tenant.Put($"{series.Path}/graph", Specs.Generated(2_000)["graph"]).ExpectProblem(429, "quota-exceeded", "stored bytes");

        foreach (var number in Enumerable.Range(1, 4))
        {
            await series.Run(number, "a", "b", "c");
        }

        await Eventually.Holds(async () => (await tenant.List("/v1/sessions")).Count == 2, "the oldest sessions have made room");
        await tenant.NewSession(Specs.Triangle());
        await series.Submit("a", 5, 1).Expect(200);
        await series.Submit("a", 6, 1).ExpectProblem(429, "quota-exceeded", "unfinished sessions");
        Assert.Equal(5, (await series.Rows()).Count);

        // A refusal spends no number, and the rows count for ever, so they reach the quota in the end.
        await series.Run(5, "b", "c");
        JsonNode refusal = null;
        for (var number = 6; refusal is null; number++)
        {
            Assert.InRange(number, 6, 200);
            var inputs = series.Invitations.Keys.Select(agent => new { agent, number, values = new { load = 1 } });
            var reply = await tenant.Post($"{series.Path}/inputs", new { inputs });
            refusal = reply.Status == 200 ? null : reply.Json;
        }

        Assert.Contains("stored bytes", (string)refusal["detail"]);
        Assert.Equal(3, TestSeries.SumOf(await series.EndedRow(6)));
    }
}
