namespace BlindMean.Service.Tests.Api;

public sealed class ExpiryTests
{
    [Fact]
    public async Task An_expired_session_is_erased_with_nobody_calling_and_distant_expiries_share_one_reminder()
    {
        await using var service = await InProcessService.Start("Timing:ReminderPeriod=00:00:00.2");
        var (tenant, records) = (await TestTenant.Create(service.Admin), new StoredRecords(service.DataDirectory));
        var unfinished = await tenant.Owner.NewSession(Specs.Triangle().With("keepSeconds", 1));
        await tenant.Change(new { keepSeconds = 1 }).Expect(200);
        var brief = await tenant.Owner.NewSession(Specs.Triangle());
        TestSession[] lasting = [await Keep(10_000_000), await Keep(6_000_000_000)];
        await brief.Submit("a", "101").ExpectProblem(422, "out-of-bounds");

        foreach (var session in lasting.Append(brief))
        {
            await session.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"]]);
        }

        await Eventually.Holds(() => !records.Keys().Exists(key => key.Contains(brief.Id)), "the session is erased");
        await brief.Tenant.Get(brief.Path).ExpectProblem(404, "not-found");
        await unfinished.Tenant.Delete(unfinished.Path).Expect(204);
        await Eventually.Holds(() => records.Keys().Count(key => key.StartsWith("reminder", StringComparison.Ordinal)) == 1, "one is left");
        Assert.Equal(2, (int)(await tenant.Owner.Get("/v1/usage").Expect(200))["sessions"]["used"]);
        var kept = await lasting[0].Ended();
        Assert.Equal(((DateTimeOffset)kept["endedAt"]).AddSeconds(10_000_000), (DateTimeOffset)kept["expiresAt"]);

        await tenant.Admin.Delete(tenant.Path).Expect(204);
        await Eventually.Holds(() => records.Keys() is ["all/tenants/directory"], "the tenant's reminder goes with it");

        Task<TestSession> Keep(long seconds) => tenant.Owner.NewSession(Specs.Triangle().With("keepSeconds", seconds));
    }

    [Fact]
    public async Task A_session_that_expires_while_the_service_is_down_is_erased_after_its_start()
    {
        using var data = new TempFolder();
        var (records, clock) = (new StoredRecords(data.Path), new ShiftedClock { Shift = TimeSpan.FromHours(2) });
        string[] settings = [$"DataDirectory={data.Path}", "Timing:ReminderPeriod=00:00:00.2"];
        TestSession session;
        await using (var before = await InProcessService.Start(settings))
        {
            session = await (await before.Admin.NewTenant()).NewSession(Specs.Triangle().With("keepSeconds", 3600));
            await session.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"]]);
            await session.Ended();
        }

        Assert.Contains(records.Keys(), key => key.Contains(session.Id));
        await using var after = await InProcessService.Start(clock.Install, settings);

        await Eventually.Holds(() => !records.Keys().Exists(key => key.Contains(session.Id)), "the session is erased");
    }

    [Theory, OnEachStore]
    public async Task An_expired_session_frees_its_quota_and_leaves_a_line_in_the_audit_log(Store store)
    {
        var tenant = await Stores.NewTenant(store);
        var session = await tenant.NewSession(Specs.Triangle().With("keepSeconds", 1));
        await session.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"]]);

        // The usage comes from the ledger, and wakes nothing.
        await Eventually.Holds(async () => (int)(await tenant.Get("/v1/usage").Expect(200))["storedBytes"]["used"] == 0, "it is erased");

        var last = (await tenant.List("/v1/audit"))[0];
        Assert.Equal($"service session.expired {session.Id}", $"{last["actor"]} {last["action"]} {last["target"]}");
        await tenant.Get(session.Path).ExpectProblem(404, "not-found");
    }
}
