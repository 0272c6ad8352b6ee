namespace BlindMean.Service.Tests.Embedded;

public sealed class SeriesCrashTests
{
    [Fact]
    public async Task After_kill_9_across_a_periods_end_each_reading_counts_once_and_a_due_session_ends_and_expires_unpolled()
    {
        using var service = new ServiceProcess();
        var records = new StoredRecords(service.Data.Path);
        var tenant = await (await service.Start()).NewTenant();
        records.HoldFirstEpochBefore("completed");
        var brief = await TestSeries.Create(tenant, Specs.Triangle().With("schedule", TestSeries.History).With("keepSeconds", 1));
        await Task.WhenAll(brief.Invitations.Keys.Select(agent => brief.Submit(agent, 1, 2).Expect(200)));
        var session = (string)(await brief.Rows()).Single()["session"];
        await Eventually.Holds(() => records.Status(session).Contains("\"consensus\""), "consensus is under way");

        var meters = await MetersInACrash.Enrol(tenant);
        await meters.ReportDuring(() => Task.Run(service.Process.Kill));
        await meters.UntilThePeriodIsOver();
        records.ReleaseFirstEpochs();
        var restarted = await service.Start();

        await Eventually.Holds(
            () => !records.Keys().Exists(key => key.Contains(session)), "the session ends and expires with nobody calling");
        Assert.Equal(6, TestSeries.SumOf((await brief.At(restarted).Rows()).Single()));
        await meters.AssertEachReadingCountsOnce(restarted);
    }
}
