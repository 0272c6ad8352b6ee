namespace BlindMean.Service.Tests.Api;

public sealed class ScheduleTests
{
    [Fact]
    public async Task A_reading_counts_in_its_own_period_or_not_at_all_and_an_outage_leaves_only_a_gap()
    {
        var clock = new ShiftedClock();
        await using var service = await InProcessService.Start(clock.Install, "Timing:ReminderPeriod=00:00:00.2");
        var records = new StoredRecords(service.DataDirectory);
        var start = DateTimeOffset.UtcNow;
        var series = await TestSeries.Create(
            await service.Admin.NewTenant(), Specs.Cycle("a", "b", "c", "d").With("schedule", new { start, everySeconds = 3600 }));
        DateTimeOffset Hour(double hours) => start.AddHours(hours);

        await series.Tenant.Post($"{series.Path}/sessions").ExpectProblem(409, "has-schedule");
        await series.Submit("a", start.AddTicks(-1), 1).ExpectProblem(422, "no-such-period");
        await series.Submit("a", 0, 1).ExpectProblem(422, "no-such-period");
        await series.Submit("a", Hour(1), 1).ExpectProblem(409, "too-early", "Period 2");
        await series.Member("a").Put($"{series.Path}/input", new { values = new { load = 1 } }).ExpectProblem(422, "missing-member");
        await series.Submit("a", Hour(0), 1).Expect(200);
        var first = (string)(await series.Rows()).Single()["session"];

        // Within the grace, a late reading joins its own period while the next is under way.
        clock.Shift = TimeSpan.FromHours(1.5);
        await series.Submit("b", Hour(1).AddTicks(-1), 2).Expect(200);
        await series.Submit("b", Hour(1), 20).Expect(200);
        await series.Submit("c", Hour(0.5).ToOffset(TimeSpan.FromHours(-8)), 4).Expect(200);
        Assert.Equal(2, (int)(await series.Read())["period"]);

        clock.Shift = TimeSpan.FromDays(7);
        await Eventually.Holds(() => records.Status(first).Contains("\"completed\""), "the first period closes with nobody polling");
        await series.Submit("d", Hour(0.9), 8).ExpectProblem(409, "inputs-closed");
        await series.Submit("d", Hour(50), 8).ExpectProblem(409, "inputs-closed", "Period 51");
        await series.Member("d").Get($"{series.Path}/sessions/51?wait=60").ExpectProblem(404, "not-found");
        Assert.Equal("too-few-inputs", (string)(await series.EndedRow(2))["failure"]["code"]);

        await series.Run(169, "a", "b", "c");
        Assert.Equal([(1, 7m), (2, null), (169, 3m)], (await series.Rows()).Select(row => ((int)row["number"], TestSeries.SumOf(row))));
        Assert.Equal(3, (await series.Tenant.List("/v1/sessions")).Count);
    }

    [Fact]
    public async Task An_idle_series_has_no_reminder_and_a_wait_opens_the_period_once_it_begins()
    {
        var clock = new ShiftedClock();
        await using var service = await InProcessService.Start(
            clock.Install, "Timing:ReminderPeriod=00:00:00.1", "Timing:Patience=00:00:00.1");
        var records = new StoredRecords(service.DataDirectory);
        var schedule = new { start = DateTimeOffset.UtcNow.AddHours(1), everySeconds = 3600 };
        var series = await TestSeries.Create(await service.Admin.NewTenant(), Specs.Triangle().With("schedule", schedule));

        var waiting = series.Tenant.Get($"{series.Path}/sessions/1?wait=60");
        await Eventually.Holds(() => !records.Keys().Exists(key => key.StartsWith("reminder", StringComparison.Ordinal)), "nothing ticks");
        await series.Member("a").Get($"{series.Path}/sessions/1").ExpectProblem(404, "not-opened");
        Assert.Null((await series.Read())["period"]);

        clock.Shift = TimeSpan.FromHours(1);
        Assert.Equal(schedule.start.AddHours(2), (DateTimeOffset)(await waiting.Expect(200))["deadline"]);
    }
}
