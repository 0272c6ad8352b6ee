using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using BlindMean.Grains.Sessions;
using BlindMean.Service.Tests.Released;

namespace BlindMean.Service.Tests.Noise;

public sealed class HostedNoiseTests
{
    private const int Length = 400;

    /// <summary>The last four answer. Among 20, none of them has one of the 16 grains that add the noise.</summary>
    [Theory, InlineData("tree", 20), InlineData("gossip", 5), InlineData("linear", 5), InlineData("flood", 5)]
    public async Task Absent_agents_take_no_noise_away_and_the_transcript_adds_up_to_the_noisy_total(string consensus, int agents)
    {
        var spec = Specs.Generated(agents).With("consensus", consensus).With("noise", new { epsilon = 1 })
            .With("fields", new { load = new { type = "vector", length = Length, min = 0, max = 1, decimals = 0 } });
        var session = await (await Stores.NewTenant()).NewSession(spec);
        var foreseen = (await session.Read())["privacy"]["noise"];
        await session.SubmitAll(Specs.Agents(agents)[^4..].Select(agent => new[] { agent, $"[{string.Join(',', new int[Length])}]" }));
        await session.Close().Expect(202);

        var load = (await session.Result())["fields"]["load"];

        var sums = load["sum"].AsArray().Select(sum => (double)sum).ToList();
        Assert.Equal((0.000001m, 0.024355970359m), ((decimal)foreseen["delta"], (decimal)foreseen["rho"]));
        Assert.Equal((178m, 178m), ((decimal)foreseen["margins"]["load"]["sum"], (decimal)load["margins"]["sum"]));
        Assert.InRange(Math.Sqrt(sums.Average(sum => sum * sum)) / (178 / 1.96), 0.8, 1.2);
        Assert.All(sums.Zip(await TranscriptSums(session)), lane => Assert.Equal(lane.First, lane.Second, tolerance: 5));
    }

    [Fact]
    public async Task What_is_stored_holds_only_the_noisy_total_and_is_refused_by_an_older_release()
    {
        await using var service = await InProcessService.Start();
        var stored = new StoredRecords(service.DataDirectory);
        var session = await (await service.Admin.NewTenant())
            .NewSession(Specs.Generated(3, max: 1e9m).With("noise", new { epsilon = 1 }));
        await session.SubmitAll([["0", "1"], ["1", "2"]]);
        Assert.Equal(2, stored.Bytes($"{session.Id}/session/definition")[0]);
        Assert.Equal(2, stored.Bytes($"{session.Id}.0/agent/contribution")[0]);
        await session.Submit("2", "3").Expect(200);

        var published = await session.Sum();

        await Eventually.Holds(
            () => !stored.Keys().Any(key => key.EndsWith("/contribution", StringComparison.Ordinal)), "the seeds are erased");
        var total = BitConverter.ToInt64(SessionGrain.StatusFormat.Decode(stored.Bytes($"{session.Id}/session/status")).Total);
        Assert.NotEqual(60, total);
        Assert.InRange(published - (total / 10m), -5e7m, 5e7m);
        Assert.Equal(total, Assert.Single(await TranscriptSums(session)));
    }

    [Fact]
    public async Task Released_clients_answer_and_read_a_hosted_noisy_session_and_refuse_a_sealed_one_by_name()
    {
        var release = await Release.Built();
        var tenant = await Stores.NewTenant();
        var spec = Specs.Generated(3).With("noise", new { epsilon = 1 }).WithJson("fields", """
            { "load": { "min": 0, "max": 9, "buckets": [5], "groupBy": "team" }, "team": { "type": "choice", "options": ["a", "b", "c"] } }
            """);
        var session = await tenant.NewSession(spec);

        await Task.WhenAll(session.Invitations.Values.Select(seat =>
            release.Device().Call("JoinAsync", (string)seat["url"], new { load = 1, team = "a" })));

        var (old, now) = (await release.ListsAndReads(tenant, session.Id), await session.Result());
        Assert.True(JsonNode.DeepEquals(now["fields"]["team"]["counts"], old["result"]["fields"]["team"]["counts"]));
        Assert.True(JsonNode.DeepEquals(now["fields"]["load"]["histogram"], old["result"]["fields"]["load"]["histogram"]));
        Assert.Contains("Random noise is added", (string)old["privacy"]["summary"]);
        await release.Refuses(
            (string)(await tenant.NewSession(spec.With("trust", "sealed"))).Invitations["0"]["url"], "unsupported-version");
    }

    /// <summary>As a reader of the docs would add them up.</summary>
    private static async Task<List<double>> TranscriptSums(TestSession session)
    {
        static BigInteger Whole(JsonNode text) => BigInteger.Parse((string)text ?? "1", CultureInfo.InvariantCulture);
        var transcript = await session.Tenant.Get($"{session.Path}/transcript").Expect(200);
        return [.. transcript["lanes"].AsArray().Select((lane, at) =>
        {
            var modulus = Whole(lane["modulus"]);
            var sum = transcript["items"].AsArray().Select(item => Whole(item["masked"][at])).Aggregate(BigInteger.Add) % modulus;
            return (double)(sum > modulus / 2 ? sum - modulus : sum) / (double)Whole(lane["scale"]);
        })];
    }
}
