using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Service.Tests.Clients;
using static BlindMean.Service.Tests.Clients.Gathering;
using static BlindMean.Service.Tests.Recovery.TimedService;

namespace BlindMean.Service.Tests.Recovery;

public sealed class DropoutTests
{
    /// <summary>The request that a dropout never makes, in each round after the close.</summary>
    private static readonly string[] Rounds = ["PUT shares", "PUT masked", "PUT pieces"];

    /// <summary>The octahedron is 4-connected and the prism 3-connected, so neither has an edge to spare.</summary>
    [Theory, InlineData("01 02 03 04 12 23 34 14 15 25 35 45", 2, 154), InlineData("01 12 02 34 45 35 03 14 25", 1, 19)]
    public async Task Every_pattern_of_dropouts_gives_the_sum_of_those_counted(string edges, int dropouts, int patterns)
    {
        await using var service = await Start();
        var graph = new GraphSpec { Edges = [.. edges.Split(' ').Select(edge => new Edge(edge[..1], edge[1..]))] };
        var devices = Rounds.Select(round => new Meddler().CrashingAt(round)).Append(new Meddler()).Select(one => one.Client()).ToArray();

        // Digit i of a pattern, in base 4, is the round in which peer i vanishes, or 3 if it stays.
        var all = Enumerable.Range(0, 1 << 12).Select(
            code => Enumerable.Range(0, 6).Select(peer => (code >> (2 * peer)) & 3).ToArray())
            .Where(pattern => pattern.Count(round => round < 3) <= dropouts).ToList();
        Assert.Equal(patterns, all.Count);
        foreach (var batch in all.Index().Chunk(40))
        {
            var sessions = await Task.WhenAll(batch.Select(pattern =>
                service.Create(Outlasting(dropouts) with { Graph = graph, Consensus = (ConsensusAlgorithm)(pattern.Index % 4) })));
            var peers = sessions.Zip(batch, (session, pattern) =>
                pattern.Item.Select((round, peer) => session.Submit($"{peer}", 1 << peer, devices[round])).ToArray()).ToList();

            await TimeOutTheDropouts(service, sessions, peers);

            foreach (var (session, (_, pattern)) in sessions.Zip(batch))
            {
                var result = await session.Result();
                Assert.Equal(pattern.Select((round, peer) => round >= 2 ? 1 << peer : 0).Sum(), SumOf(result));
                Assert.Equal(
                    pattern.Index().Where(peer => peer.Item < 2).Select(peer => $"{peer.Index}"),
                    result.Progress.LeftOut ?? []);
            }
        }
    }

    [Fact]
    public async Task Vectors_survive_dropouts_and_a_late_masked_value_is_in_neither_result_nor_transcript()
    {
        await using var service = await Start();
        var field = new FieldSpec { Type = FieldType.Vector, Length = 100, Min = 0, Max = 1000, Decimals = 0 };
        var session = await service.Create(
            Outlasting(1, "a", "b", "c", "d") with { Fields = new Dictionary<string, FieldSpec> { ["v"] = field } });
        var slow = new Meddler().PausingAt("PUT masked", delivered: false, () => service.GiveUpOn(session, "d"));
        Task<Session> Join(string agent, double factor, AgentClient device) => device.JoinAsync(
            session.Links[agent],
            new Dictionary<string, InputValue> { ["v"] = Enumerable.Range(0, 100).Select(at => factor * at).ToArray() });

        var late = Join("d", 8, slow.Client());
        var results = await Task.WhenAll(Join("a", 1, session.Device), Join("b", 2, session.Device), Join("c", 4, session.Device));

        await Refused("left-out", late);
        Assert.Equal(
            Enumerable.Range(0, 100).Select(at => 7m * at),
            results[0].Result.Fields["v"].Sum.Vector.Select(sum => (decimal)sum));
        var transcript = await session.Organiser.GetTranscriptAsync(session.Id);
        Assert.Equal(["a", "b", "c"], transcript.Items.Select(entry => entry.Agent));
        Assert.Equal(
            7ul * 99,
            transcript.Items.Aggregate(0ul, (sum, entry) => sum + ulong.Parse(entry.Masked[99], CultureInfo.InvariantCulture)));
    }

    [Theory, OnEachStore]
    public async Task A_peer_that_crashes_at_every_step_resumes_in_time(Store store)
    {
        var session = await Of(Outlasting(1, "a", "b", "c", "d"), await Stores.NewTenant(store));
        var secrets = SecretStore.InMemory();
        var held = new TaskCompletionSource();
        var others = OthersHoldingTheirPieces(session, held.Task);

        foreach (var (route, delivered) in Rounds.Prepend("PUT key").SelectMany(route => new[] { (route, false), (route, true) }))
        {
            var device = new Meddler().CrashingAt(route, delivered).Client(secrets);
            await Assert.ThrowsAsync<Meddler.CrashException>(
                () => session.Submit("a", route == "PUT key" && !delivered ? 5 : 99, device));
        }

        held.SetResult();
        await others;
        Assert.Equal(35, SumOf(await session.Result()));
        Assert.Equal("a", (await session.Submit("a", 99, new AgentClient(secrets))).Agent);
    }

    [Theory, InlineData("PUT shares", false), InlineData("PUT masked", false), InlineData("PUT pieces", true)]
    public async Task A_peer_that_returns_too_late_learns_whether_it_counts(string missed, bool counts)
    {
        await using var service = await Start();
        var session = await service.Create(Outlasting(1, "a", "b", "c", "d"));
        using var folder = new TempFolder();
        var secrets = SecretStore.InDirectory(folder.Path);
        var others = session.SubmitAll("b", "c", "d");
        await Assert.ThrowsAsync<Meddler.CrashException>(
            () => session.Submit("a", 5, new Meddler().CrashingAt(missed).Client(secrets)));

        // The last round has enough pieces without this peer's, so no clock moves for it.
        await (counts ? Task.CompletedTask : service.GiveUpOn(session, "a"));
        await others;
        Assert.Equal(counts ? 35 : 30, SumOf(await session.Result()));

        var resumed = session.Submit("a", 5, new AgentClient(secrets));
        await (counts ? resumed : (Task)Refused("left-out", resumed));
        Assert.Empty(Directory.GetFiles(folder.Path));
        await Refused(counts ? "already-submitted" : "left-out", session.Submit("a", 5, new AgentClient(secrets)));
    }

    [Fact]
    public async Task A_restarted_peer_refuses_other_survivors_which_would_give_both_secrets_of_a_neighbour()
    {
        var session = await Of(Outlasting(1, "a", "b", "c", "d"));
        using var folder = new TempFolder();
        var secrets = SecretStore.InDirectory(folder.Path);
        var held = new TaskCompletionSource();
        var others = OthersHoldingTheirPieces(session, held.Task);
        await Assert.ThrowsAsync<Meddler.CrashException>(
            () => session.Submit("a", 5, new Meddler().CrashingAt("PUT pieces").Client(secrets)));

        var lying = new Meddler().Rewriting("GET survivors", survivors => survivors["included"] = Convert.ToBase64String([0b0111]));
        await Refused("second-survivors", session.Submit("a", 5, lying.Client(secrets)));
        await Refused("already-submitted", session.Submit("a", 5, lying.Client(secrets)));

        Assert.DoesNotContain("PUT pieces", lying.Seen);
        held.SetResult();
        await others;
    }

    [Fact]
    public async Task Too_many_dropouts_fail_the_session_by_name_and_no_piece_is_released()
    {
        await using var service = await Start();
        var session = await service.Create(Outlasting(1, "a", "b", "c", "d"));
        var staying = new Meddler();
        var stayers = Task.WhenAll(session.Submit("a", 1, staying.Client()), session.Submit("b", 1, staying.Client()));
        var leaving = new Meddler().CrashingAt("PUT masked").Client();
        await Assert.ThrowsAsync<Meddler.CrashException>(
            () => Task.WhenAll(session.Submit("c", 1, leaving), session.Submit("d", 1, leaving)));

        await service.GiveUpOn(session, "c", "d");

        Assert.Contains("'c' and 'd'", (await Refused("too-many-dropouts", stayers)).Message);
        Assert.DoesNotContain("PUT pieces", staying.Seen);
    }

    [Fact]
    public async Task A_false_piece_of_an_escrow_key_fails_the_session_and_does_not_hang_it()
    {
        await using var service = await Start();
        var session = await service.Create(Outlasting(1, "a", "b", "c", "d"));
        var liar = new Meddler().On("PUT pieces", async (request, passOn) =>
        {
            var body = JsonNode.Parse(await request.Content.ReadAsStringAsync());
            body["shares"][2] = body["shares"][0].DeepClone();
            request.Content = new StringContent(body.ToJsonString());
            return await passOn();
        });
        var stayers = Task.WhenAll(session.Submit("a", 1, liar.Client()), session.SubmitAll("b", "c"));
        await Assert.ThrowsAsync<Meddler.CrashException>(
            () => session.Submit("d", 1, new Meddler().CrashingAt("PUT masked").Client()));

        await service.GiveUpOn(session, "d");
        await stayers;

        await Refused("bad-share", session.Result());
    }

    [Fact]
    public async Task The_report_caps_the_colluders_and_says_what_recovery_trusts()
    {
        var session = await Of(Outlasting(2, Specs.Agents(20)));

        var privacy = (await session.Organiser.GetSessionAsync(session.Id)).Privacy;

        Assert.Equal((6, 1, 4), (privacy.Connectivity, privacy.ToleratedColluders, privacy.ToleratedDropouts));
        Assert.Contains("whichever 4 peers vanish", privacy.Summary);
        Assert.Contains("trusts the service to name the survivors honestly", privacy.Summary);
    }

    [Fact]
    public async Task The_holder_of_every_token_can_fetch_no_escrow()
    {
        var session = await Of(Outlasting(1, "a", "b", "c", "d"));
        var (uploaded, fetched) = (new List<byte[]>(), new List<byte[]>());
        var sender = new Meddler().On("PUT shares", async (request, passOn) =>
        {
            uploaded.AddRange((await request.Content.ReadFromJsonAsync<ShareUpload>()).Shares);
            return await passOn();
        });
        var recipient = new Meddler().Rewriting(
            "GET shares", page => fetched.Add(Convert.FromBase64String((string)page["items"][0]["share"])));

        await Task.WhenAll(
            session.Submit("a", 1, sender.Client()),
            session.Submit("b", 1, recipient.Client()),
            session.SubmitAll("c", "d"));

        Assert.Equal(uploaded[0][..^92], Assert.Single(fetched));
    }

    [Fact]
    public async Task Once_a_peer_has_dropped_out_the_report_is_of_the_survivors_graph()
    {
        await using var service = await Start();
        var ring = new GraphSpec { Edges = [new("a", "b"), new("b", "c"), new("c", "d"), new("d", "a")] };
        var session = await service.Create(Outlasting(1) with { Graph = ring, Tolerate = 0 });
        var others = session.SubmitAll("b", "c", "d");
        await Assert.ThrowsAsync<Meddler.CrashException>(() => session.Submit("a", 1, new Meddler().CrashingAt("PUT masked").Client()));

        await service.GiveUpOn(session, "a");
        await others;

        var privacy = (await session.Result()).Privacy;
        Assert.Equal((1, 1), (privacy.Connectivity, privacy.ToleratedDropouts));
        Assert.Equal(["c"], privacy.CutAgents);
        Assert.Contains(privacy.Warnings, warning => warning.StartsWith("The graph is weak", StringComparison.Ordinal));
    }

    /// <summary>Keeps the last round open, which would otherwise end without the pieces of peer a.</summary>
    private static Task<Receipt[]> OthersHoldingTheirPieces(Gathering session, Task until)
    {
        var device = new Meddler().On("PUT pieces", async (_, passOn) =>
        {
            await until;
            return await passOn();
        }).Client();
        return Task.WhenAll("bcd".Select(peer => session.Submit($"{peer}", 10, device)));
    }

    /// <summary>Moves the clock whenever every unfinished session waits only for peers who have crashed.</summary>
    private static async Task TimeOutTheDropouts(TimedService service, Gathering[] sessions, List<Task<Receipt>[]> peers)
    {
        foreach (var _ in Rounds)
        {
            var now = service.Clock.GetUtcNow();
            foreach (var (session, devices) in sessions.Zip(peers))
            {
                await session.Reaches(progress => progress.Round is null
                    || (progress.RoundDeadline > now && progress.WaitingFor is [_, ..]
                        && progress.WaitingFor.All(
                            peer => devices[peer[0] - '0'].Exception?.InnerException is Meddler.CrashException)));
            }

            service.TimeOut();
        }
    }
}
