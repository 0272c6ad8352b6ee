using System.Text.Json;
using System.Text.Json.Nodes;
using BlindMean.Contracts;
using BlindMean.Grains.Agents;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;
using static BlindMean.Service.Tests.Disclosure.Surveys;

namespace BlindMean.Service.Tests.Disclosure;

/// <summary>Someone with the database adds up what completed sessions left in it.</summary>
public sealed class StoredSumsTests
{
    private const string Teams = "abbbbcccccc";

    private static readonly int[] Salaries = [91_234, 58_710, 143_999, 77_003, 61_511, 62_507, 70_111, 99_013, 83_417, 55_001, 120_721];

    [Fact]
    public async Task Nothing_stored_yields_a_withheld_sum_or_an_exact_product()
    {
        await using var service = await InProcessService.Start();
        var (tenant, records) = (await service.Admin.NewTenant(), new StoredRecords(service.DataDirectory));
        var spec = Of(Teams.Length, $$"""
            {{Team}}, "pay": { "min": 1, "max": 500000, "decimals": 0, "statistics": ["geometricMean"], "groupBy": "team" }
            """);
        var fields = spec["fields"].Deserialize<Dictionary<string, FieldSpec>>(WireJson.Options);
        var plan = LanePlan.Restore(fields, new ReleaseSpec(Teams.Length));
        var lanes = Enumerable.Range(0, plan.Ring.LaneCount).ToDictionary(plan.NameOf);

        var session = await tenant.Run(spec, Pay(Teams, Salaries));
        var plain = await tenant.Run(Specs.Generated(3), [new { load = 1 }, new { load = 2 }, new { load = 3 }]);
        await Eventually.Holds(() => !records.Keys().Any(key => key.Contains("reminder")), "both are erased");

        var total = JsonNode.Parse(records.Status(session.Id))["total"].Deserialize<byte[]>();
        var masked = plan.Ring.Zero();
        foreach (var agent in Specs.Agents(Teams.Length))
        {
            plan.Ring.Add(masked, MaskedRecord.Format.Decode(records.Bytes($"{session.Id}.{agent}/agent/masked")).Value.Element);
        }

        Assert.All([total, masked], sums =>
        {
            Assert.Equal((UInt128)Salaries[5..].Sum(pay => pay - 1), plan.Ring.Read(sums, lanes["pay.sum[team=c]"]));
            Assert.All(lanes.Where(lane => lane.Key.Contains("team=a") || lane.Key.Contains("team=b")), lane =>
                Assert.Equal(UInt128.Zero, plan.Ring.Read(sums, lane.Value)));
        });
        Assert.Equal(UInt128.Zero, plan.Ring.Read(masked, lanes["pay.logs"]) | plan.Ring.Read(masked, lanes["pay.logs[team=c]"]));

        // The stored logarithms give back the four published digits, and not the true mean of 80,159.5.
        var pay = (await session.Result())["fields"]["pay"];
        double MeanIn(string lane, int count) => Math.Pow(2, (double)plan.Ring.Read(total, lanes[lane]) / Math.Pow(2, 96) / count);
        Assert.Equal(80_160, (double)pay["geometricMean"]);
        Assert.Equal((double)pay["geometricMean"], MeanIn("pay.logs", 11), 1e-6);
        Assert.Equal((double)pay["groups"]["c"]["geometricMean"], MeanIn("pay.logs[team=c]", 6), 1e-6);

        // An older release would misread the one status, and must go on reading the other records.
        byte VersionOf(TestSession of, string record) => records.Bytes($"{of.Id}/session/{record}")[0];
        Assert.Equal([2, 1, 1], [VersionOf(session, "status"), VersionOf(session, "definition"), VersionOf(plain, "status")]);
        Assert.Equal(2, VersionOf(await tenant.NewSession(spec.With("minGroup", 5)), "definition"));
    }
}
