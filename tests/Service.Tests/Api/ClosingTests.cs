using BlindMean.Grains.Cohorts;
using BlindMean.Service.Tests.Clients;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Service.Tests.Api;

/// <summary><c>closeAfter</c>, and moving the deadline.</summary>
public sealed class ClosingTests
{
    [Theory, OnEachStore]
    public async Task Of_many_who_race_in_from_two_cohorts_exactly_those_who_were_acknowledged_count(Store store)
    {
        // Each racer's input is a bit of its own, so the sum names who was counted.
        var session = await (await Stores.NewTenant(store))
            .NewSession(Specs.Generated(532, max: 1L << 40, decimals: 0).With("closeAfter", 7));
        int[] racers = [.. Enumerable.Range(0, 20).SelectMany(at => new[] { at, 512 + at })];

        var replies = await Task.WhenAll(racers.Select((agent, at) => session.Submit($"{agent}", $"{1L << at}", $"key-{agent}")));

        var counted = Enumerable.Range(0, racers.Length).Where(at => replies[at].Status == 200).ToList();
        Assert.Equal(7, counted.Count);
        Assert.All(replies.Where(reply => reply.Status != 200), reply => Assert.Equal("inputs-closed", (string)reply.Json["code"]));
        Assert.Equal(counted.Sum(at => 1L << at), await session.Sum());
        await session.Submit($"{racers[counted[0]]}", $"{1L << counted[0]}", $"key-{racers[counted[0]]}").Expect(200);
        Assert.Equal(33, (int)(await session.Read())["progress"]["refused"]["inputs-closed"]);
    }

    [Fact]
    public async Task A_batch_is_told_who_came_too_late_and_each_session_of_a_series_closes_the_same_way()
    {
        var tenant = await Stores.NewTenant();
        var spec = Specs.Generated(5).With("closeAfter", 3);
        var session = await tenant.NewSession(spec);
        var series = await TestSeries.Create(tenant, spec.With("schedule", TestSeries.History));
        var inputs = Enumerable.Range(0, 5).Select(agent => new { agent, values = new { load = 1 } });

        var receipt = await tenant.Post($"{session.Path}/inputs", new { inputs }).Expect(200);
        var replies = await Task.WhenAll(Specs.Agents(5).Select(agent => series.Submit(agent, 1, 1)));

        Assert.Equal((3, 2, 3), ((int)receipt["accepted"], receipt["tooLate"].AsArray().Count, await session.Sum()));
        Assert.Equal((3, 3), (replies.Count(reply => reply.Status == 200), TestSeries.SumOf(await series.EndedRow(1))));
    }

    [Fact]
    public async Task Those_who_come_late_make_the_session_visit_no_cohort_but_their_own()
    {
        var endings = new EndingCounter();
        await using var service = await InProcessService.Start(builder => builder.Services.AddSingleton<IIncomingGrainCallFilter>(endings));
        var session = await (await service.Admin.NewTenant()).NewSession(Specs.Generated(23).With("closeAfter", 3));
        await session.SubmitAll([["20", "1"], ["21", "2"], ["22", "4"]]);
        await session.Ended();

        foreach (var late in Specs.Agents(20))
        {
            await session.Submit(late, "8").ExpectProblem(409, "inputs-closed");
        }

        // The session's own clean-up asks once, and again if erasing is slow.
        Assert.InRange(endings.Count, 0, 10);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_sealed_session_closes_after_so_many_participants_and_helpers_take_no_place(bool throughHelpers)
    {
        string[] agents = ["a", "b", "c", "d", "e"];
        var session = await Gathering.Of(
            (throughHelpers ? Gathering.ThroughHelpers(agents) : Gathering.Peers(agents)) with { CloseAfter = 3 });

        await Task.WhenAll(throughHelpers ? session.Help() : Task.CompletedTask, session.SubmitAll("a", "c", "e"));

        Assert.Equal(30, Gathering.SumOf(await session.Result()));
    }

    [Theory]
    [InlineData("""{ "closeAfter": 3, "minAgents": 4 }""", "below 4")]
    [InlineData("""{ "closeAfter": 7 }""", "above the 6")]
    [InlineData("""{ "closeAfter": 3, "trust": "sealed", "dropouts": 1 }""", "minAgents + dropouts")]
    [InlineData("""{ "keepSeconds": 0 }""", "keepSeconds")]
    public async Task A_spec_that_could_not_close_or_be_kept_is_refused(string members, string mention)
    {
        var spec = $"{members[..^1]}, {Specs.Generated(6).ToJsonString()[1..]}";

        await (await Stores.NewTenant()).Post("/v1/sessions", spec).ExpectProblem(422, "invalid-value", mention);
    }

    [Fact]
    public async Task A_cohort_that_knows_the_old_deadline_goes_by_the_new_one_whether_it_is_later_or_earlier()
    {
        var clock = new ShiftedClock();
        await using var service = await InProcessService.Start(clock.Install);
        var (tenant, now) = (await service.Admin.NewTenant(), clock.GetUtcNow());
        var later = await tenant.NewSession(Specs.Generated(5).With("deadline", now.AddHours(1)));
        var earlier = await tenant.NewSession(Specs.Generated(5).With("deadline", now.AddHours(9)));
        await Task.WhenAll(new[] { later, earlier }.Select(session => session.SubmitAll([["0", "1"], ["1", "2"], ["2", "4"]])));
        await Move(later, now.AddHours(3)).Expect(200);
        await Move(earlier, now.AddHours(1)).Expect(200);

        clock.Shift = TimeSpan.FromHours(2);
        await later.Submit("3", "8").Expect(200);
        await Move(earlier, now.AddHours(9)).ExpectProblem(409, "inputs-closed");
        await earlier.Submit("3", "8").ExpectProblem(409, "inputs-closed");

        clock.Shift = TimeSpan.FromHours(4);
        await later.Submit("4", "16").ExpectProblem(409, "inputs-closed");
        Assert.Equal((15, 7), (await later.Sum(), await earlier.Sum()));
    }

    [Theory, OnEachStore]
    public async Task A_session_closes_by_itself_at_a_moved_deadline_which_then_stays(Store store)
    {
        var session = await (await Stores.NewTenant(store)).NewSession(Specs.Generated(4));
        await session.SubmitAll([["0", "1"], ["1", "2"], ["2", "4"]]);
        await Move(session, DateTimeOffset.UtcNow.AddSeconds(-1)).ExpectProblem(422, "deadline-passed");

        // On a busy machine so near a deadline can pass on its way.
        var deadline = default(DateTimeOffset);
        await Eventually.Holds(
            async () => (await Move(session, deadline = DateTimeOffset.UtcNow.AddSeconds(0.5))).Status == 200, "it moves");

        Assert.Equal(7, await session.Sum());
        Assert.Equal(deadline, (DateTimeOffset)(await session.Agent("3").Get(session.Path).Expect(200))["deadline"]);
        await Move(session, deadline.AddDays(1)).ExpectProblem(409, "inputs-closed");
    }

    private static Task<Reply> Move(TestSession session, DateTimeOffset deadline) =>
        session.Tenant.Send(HttpMethod.Patch, session.Path, new { deadline });

    private sealed class EndingCounter : IIncomingGrainCallFilter
    {
        private int _count;

        public int Count => _count;

        public Task Invoke(IIncomingGrainCallContext context)
        {
            Interlocked.Add(ref _count, context is { Grain: ICohortGrain, MethodName: nameof(ICohortGrain.End) } ? 1 : 0);
            return context.Invoke();
        }
    }
}
