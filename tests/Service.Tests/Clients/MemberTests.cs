using System.Collections.Concurrent;
using BlindMean.Client;
using BlindMean.Contracts;
using static BlindMean.Service.Tests.Clients.Gathering;

namespace BlindMean.Service.Tests.Clients;

public sealed class MemberTests
{
    private static readonly DateTimeOffset Start = new(2024, 3, 1, 0, 0, 0, TimeSpan.FromHours(1));
    private static readonly Schedule Quarters = new() { Start = Start, EverySeconds = 900, GraceSeconds = 100L * 365 * 86_400 };

    [Theory]
    [InlineData(Trust.Hosted)]
    [InlineData(Trust.Sealed)]
    public async Task A_reading_counts_once_in_the_period_of_its_own_time(Trust trust)
    {
        var series = await Enrolled.In(Enrolled.Peers("a", "b", "c") with { Trust = trust, Schedule = Quarters });
        var members = await Task.WhenAll(series.Links.Keys.Select(agent => series.Member(agent)));

        await Task.WhenAll(members.Select(member => member.SubmitAsync(Start.AddMinutes(44), Load(2), series.Patience)));
        await Refused("already-submitted", members[0].SubmitAsync(Start.AddMinutes(30), Load(9), series.Patience));
        await Refused("no-such-period", members[0].SubmitAsync(Start.AddSeconds(-1), Load(9)));
        await Refused("out-of-bounds", members[0].SubmitAsync(Start.AddMinutes(45), Load(-1)));

        Assert.Equal(6, await series.SumOf(await series.Organiser.GetSeriesSessionAsync(series.Id, 3)));
        var row = Assert.Single(await members[0].ListResultsAsync(from: Start.AddMinutes(30), to: Start.AddMinutes(45)).ToListAsync());
        Assert.Equal((3, members[0].PeriodOf(3)), (row.Number, (row.Start, row.End.Value)));
    }

    [Fact]
    public async Task A_sealed_member_sends_nothing_to_a_series_or_a_session_that_differs_from_its_link()
    {
        var series = await Enrolled.In(Enrolled.Peers("a", "b", "c", "d") with { MinAgents = 4 });
        var (first, _) = (await series.Next(), await series.Next());
        Meddler[] services =
        [
            new Meddler().Rewriting($"GET {series.Id}", json => json["trust"] = "hosted"),
            new Meddler().Rewriting("GET session", json => json["trust"] = "hosted"),
            new Meddler().Rewriting("GET terms", json => (json["common"] ?? json)["minAgents"] = 3),
            new Meddler().Rewriting("GET terms", json => json["minAgents"]?.ReplaceWith(3)),
            new Meddler().Rewriting("GET terms", json => json["session"]?.ReplaceWith(first.Id)),
        ];

        foreach (var service in services)
        {
            await Refused("terms-mismatch", series.Submit("a", 2, 10, service.Client()));
            Assert.All(service.Seen, route => Assert.StartsWith("GET", route));
        }
    }

    [Fact]
    public async Task A_sealed_member_resumes_a_number_after_a_crash_and_never_begins_it_afresh()
    {
        using var state = new TempFolder();
        AgentClient Restarted(Meddler service) => service.Client(SecretStore.InDirectory(state.Path));
        var series = await Enrolled.In(Enrolled.Peers("a", "b", "c"));
        for (var number = 1; number <= 2; number++)
        {
            var session = await series.Next();
            await Assert.ThrowsAsync<Meddler.CrashException>(
                () => series.Submit("a", number, 1, Restarted(new Meddler().CrashingAt("PUT key"))));
            await Task.WhenAll(series.Submit("a", number, 99, Restarted(new Meddler())), series.SubmitAll(number, 10, "b", "c"));
            Assert.Equal(21, await series.SumOf(session));
        }

        var forgetful = new Meddler().Rewriting("GET me", json => json["submitted"] = false);
        await Refused("already-submitted", series.Submit("a", 1, 5, Restarted(forgetful)));

        Assert.All(forgetful.Seen, route => Assert.StartsWith("GET", route));
        var record = Assert.Single(Directory.GetFiles(state.Path), path => new FileInfo(path).Length > 0);
        Assert.Contains("""[{"First":1,"Last":2}],"UnderWay":{}""", await File.ReadAllTextAsync(record));
    }

    [Fact]
    public async Task A_helper_serves_overlapping_sessions_through_a_crash_an_outage_and_a_failed_one()
    {
        using var state = new TempFolder();
        var series = await Enrolled.In(Enrolled.ThroughHelpers("a", "b", "c"));
        var (first, doomed) = (await series.Next(), await series.Next());
        var crashing = await series.Member(Auditor, new Meddler().CrashingAt("PUT masked").Client(SecretStore.InDirectory(state.Path)));
        var crash = Assert.ThrowsAsync<Meddler.CrashException>(
            async () => await crashing.HelpEachAsync(null, series.Patience).CountAsync());
        await series.SubmitAll(2, 1, "a");
        await series.SubmitAll(1, 1, "a", "b", "c");
        await crash;
        await series.Organiser.DeleteSessionAsync(doomed.Id);

        var outages = new ConcurrentQueue<string>();
        var flaky = new Meddler().On("PUT masked", (_, passOn) => outages.IsEmpty ? throw new HttpRequestException() : passOn());
        var helper = await series.Member(Auditor, new AgentClient(SecretStore.InDirectory(state.Path), flaky.Http, TimeSpan.Zero));
        var outcomes = helper.HelpEachAsync(error => outages.Enqueue(error.Code), series.Patience).Take(3).ToListAsync();
        Assert.Equal(3, await series.SumOf(first));
        await series.Next();
        await series.SubmitAll(3, 2, "a", "b", "c");

        Assert.Equal(
            [(1, 3m), (2, -1m), (3, 6m)],
            (await outcomes).Select(outcome => (outcome.Number, outcome.Error is null ? SumOf(outcome.Session) : -1)).Order());
        Assert.Contains("unreachable", outages);
        Assert.Empty(Directory.GetFiles(state.Path, "*.start.json"));
    }

    [Fact]
    public async Task Peers_answer_each_session_unattended_until_they_leave()
    {
        var series = await Enrolled.In(Enrolled.Peers("a", "b", "c", "d", "e") with { Dropouts = 1 });
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(series.Patience);
        var following = series.Links.Keys.ToDictionary(agent => agent, async agent => await (await series.Member(agent))
            .JoinEachAsync(OwnNumber, null, stop.Token)
            .Select(outcome => SumOf(outcome.Session)).ToListAsync());

        Assert.Equal(5, await series.SumOf(await series.Next()));
        await series.Organiser.SetSeriesGraphAsync(series.Id, new GraphSpec { Agents = ["a", "b", "c", "d"] });
        Assert.Equal(8, await series.SumOf(await series.Next()));

        Assert.Equal([5m], await following["e"]);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => following["a"]);
    }

    [Fact]
    public async Task Meters_follow_a_schedule_from_the_period_under_way_to_the_next()
    {
        var schedule = new Schedule { Start = DateTimeOffset.UtcNow.AddMinutes(-1), EverySeconds = 5, GraceSeconds = 3600 };
        var series = await Enrolled.In(Enrolled.Peers("a", "b", "c") with { Trust = Trust.Hosted, Schedule = schedule });

        var seen = new ConcurrentBag<SessionOutcome>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(series.Patience);
        var meters = Task.WhenAll(series.Links.Keys.Select(async agent =>
        {
            await foreach (var outcome in (await series.Member(agent)).JoinEachAsync(OwnNumber, null, stop.Token))
            {
                seen.Add(outcome);
            }
        }));
        await Eventually.Holds(
            () => meters.IsCompleted || seen.DistinctBy(outcome => outcome.Number).Count() > 1, "two periods have ended");
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => meters);
        Assert.All(seen, outcome => Assert.Equal(3m * outcome.Number, SumOf(outcome.Session)));
        Assert.All(seen, outcome => Assert.InRange(outcome.Number, 13, 100));
    }

    private static Task<IReadOnlyDictionary<string, InputValue>> OwnNumber(int number, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyDictionary<string, InputValue>>(Load(number));
}
