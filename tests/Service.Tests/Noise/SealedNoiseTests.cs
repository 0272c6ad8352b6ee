using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Service.Tests.Clients;
using BlindMean.Service.Tests.Recovery;
using static BlindMean.Service.Tests.Clients.Gathering;

namespace BlindMean.Service.Tests.Noise;

public sealed class SealedNoiseTests
{
    private static readonly PrivacyLoss Usual = new() { Epsilon = 1 };

    /// <summary>Many positions, so that one session shows how much noise its total has.</summary>
    private static readonly Dictionary<string, FieldSpec> Vector =
        new() { ["load"] = new() { Type = FieldType.Vector, Length = 1000, Min = 0, Max = 1, Decimals = 0 } };

    private static Dictionary<string, InputValue> Zeros => new() { ["load"] = new double[1000] };

    [Fact]
    public async Task The_service_as_a_helper_adds_its_noise_beside_the_other_helpers()
    {
        var session = await Of(ThroughHelpers("a", "b", "c") with { Noise = Usual, Fields = Vector });

        await Task.WhenAll([session.Help(), .. "abc".Select(agent => SubmitZeros(session, $"{agent}", session.Device))]);

        AssertSpread(await session.Result(), variance: 2);
    }

    [Fact]
    public async Task The_margin_is_that_of_the_noise_that_is_left_when_peers_have_dropped_out()
    {
        await using var service = await TimedService.Start();
        var session = await service.Create(
            TimedService.Outlasting(2, "a", "b", "c", "d", "e", "f") with { Noise = Usual, Fields = Vector });
        var leaver = new Meddler().CrashingAt("PUT masked").Client();
        var leaving = Assert.ThrowsAsync<Meddler.CrashException>(() => SubmitZeros(session, "f", leaver));
        var staying = Task.WhenAll("abcde".Select(agent => SubmitZeros(session, $"{agent}", session.Device)));

        await leaving;
        await service.GiveUpOn(session, "f");

        await staying;
        AssertSpread(await session.Result(), variance: 5.0 / 3);
    }

    [Theory, InlineData("a", 0), InlineData("a", 1), InlineData(Auditor, 0)]
    public async Task A_device_that_resumes_or_moves_sends_the_same_noise_again(string agent, int dropouts)
    {
        var (key, secrets, sent) = (agent == Auditor ? PinnedKey.Generate() : null, SecretStore.InMemory(), new List<byte[]>());
        var spec = key is null
            ? Peers("a", "b", "c", "d") with { Dropouts = dropouts }
            : Pinning(ThroughHelpers("b", "c", "d"), Auditor, key);
        var session = await Of(spec with { Noise = Usual });
        var others = session.SubmitAll("b", "c", "d");
        var network = new Meddler().On("PUT masked", async (request, passOn) =>
        {
            sent.Add(await request.Content.ReadAsByteArrayAsync());
            return sent.Count == 1 ? throw new Meddler.CrashException() : await passOn();
        });

        // The helper has lost all but its pinned key.
        Task Play() => key is null ? session.Submit(agent, 1, network.Client(secrets)) : session.Help(network.Client(), key);
        await Assert.ThrowsAsync<Meddler.CrashException>(Play);
        await Task.WhenAll(Play(), others);

        Assert.Equal(sent[0], sent[1]);
        Assert.NotNull((await session.Result()).Result.Fields["load"].Margins);
    }

    [Theory, InlineData(null), InlineData(9)]
    public async Task A_service_that_drops_or_weakens_the_noise_is_refused(int? epsilon)
    {
        var session = await Of(Peers("a", "b", "c") with { Noise = Usual });
        var service = new Meddler().Rewriting("GET terms", terms =>
        {
            terms["noise"]["epsilon"] = epsilon;
            if (epsilon is null)
            {
                terms.AsObject().Remove("noise");
                terms["version"] = 1;
            }
        });

        await Refused("terms-mismatch", service.Client().OpenAsync(session.Links["a"]));
    }

    [Fact]
    public async Task The_command_line_shows_the_margin_before_anyone_answers_and_beside_each_figure()
    {
        using var cli = await CommandLine.ForNewTenant();
        var inputs = cli.Write("in.csv", "agent,x\n" + string.Concat(Enumerable.Range(0, 10).Select(agent => $"p{agent},50\n")));
        var spec = cli.Write("spec.json", Specs.Generated(100).ToJsonString());

        var running = cli.Run(
            "run", "--inputs", inputs, "--min", "0", "--max", "100", "--helpers", "--epsilon", "1", "--delta", "1e-9");
        var created = await cli.Run("create", spec, "--epsilon", "1");

        Assert.Matches(@"IF ALL 100 ANSWER\s+load +mean +± 8.89 \(8.9% of its range\)", created.StandardOutput);
        Assert.DoesNotContain("swamp", created.Output);
        Assert.Matches(@"(?s)± 161 \(160% of its range\).*will swamp", (await running).Output);
        Assert.Matches(@"x +mean +-?\d*0 ± 161\s", (await running).StandardOutput);
    }

    [Fact]
    public async Task A_table_of_readings_gets_noise_in_every_row_and_the_cost_of_them_all()
    {
        using var cli = await CommandLine.ForNewTenant();
        var inputs = cli.Write("in.csv", "time,a,b,c\n2025-01-01T00:00:00Z,1,2,3\n2025-01-01T00:15:00Z,1,2,3\n");

        var run = await cli.Run("run", "--inputs", inputs, "--time-column", "time", "--min", "0", "--max", "3", "--epsilon", "1");

        Assert.Matches(@"(?s)± 8.89 .*± 8.89 ", run.StandardOutput);
        Assert.Contains("Together the sessions cost ε = 1.4", run.Output);
    }

    private static async Task SubmitZeros(Gathering session, string agent, AgentClient device) =>
        await (await device.OpenAsync(session.Links[agent])).SubmitAsync(Zeros, session.Patience);

    /// <param name="variance">In units of σ², which is 1,000 × 4.5309².</param>
    private static void AssertSpread(Session session, double variance)
    {
        var (load, deviation) = (session.Result.Fields["load"], 4.5309 * Math.Sqrt(1000 * variance));
        Assert.InRange((double)load.Margins["sum"] / 1.96 / deviation, 0.999, 1.01);
        Assert.InRange(Math.Sqrt(load.Sum.Vector.Average(sum => Math.Pow((double)sum, 2))) / deviation, 0.87, 1.13);
    }
}
