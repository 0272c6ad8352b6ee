using System.Numerics;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Release;

/// <summary>What a completed session keeps of its total.</summary>
public class RedactionTests
{
    private const string Team = "'team':{'type':'choice','options':['a','b','c']}";

    [Theory]
    [InlineData("'min':1,'max':500000,'decimals':0", 1, 500_000, 0)]
    [InlineData("'min':0.001,'max':9.999,'decimals':3", 1, 9999, 3)]
    [InlineData("'min':99991,'max':99999,'decimals':0", 99_991, 99_999, 0)]
    [InlineData("'min':10001,'max':10001,'decimals':0", 10_001, 10_001, 0)]
    public void A_redacted_total_publishes_the_same_as_the_whole_one(string bounds, int min, int max, int decimals)
    {
        var plan = Plan($"{Team},'x':{{{bounds},'statistics':['variance','geometricMean'],'groupBy':'team'}}");
        var random = new Random(5);
        var (withheld, rounded) = (0, 0);
        for (var run = 0; run < 8; run++)
        {
            var teams = random.GetItems(['a', 'a', 'b', 'b', 'c'], random.Next(3, 70));
            var whole = plan.Publish([.. teams.Select(team => $"'team':'{team}','x':{random.Next(min, max + 1)}e-{decimals}")]);

            var kept = plan.Release.Publish(whole.Redact(), teams.Length);

            var result = whole.Decode();
            Assert.Equal(Json(result), Json(kept.Decode()));
            Assert.Equal(Json(whole.Disclose()), Json(kept.Disclose()));
            Assert.Equal(whole.HiddenLanes, kept.HiddenLanes);
            withheld += result["x"].Withheld is null ? 0 : 1;
            rounded += result["x"].Reasons?.ContainsKey("geometricMean") == true ? 1 : 0;
        }

        Assert.True(withheld > 0 && rounded > 0);
    }

    [Fact]
    public void Inputs_that_publish_alike_leave_the_same_bytes()
    {
        var plan = Plan($"{Team},'x':{{'min':1,'max':500000,'decimals':0,'statistics':['geometricMean'],'groupBy':'team'}}");
        string[] Inputs(params int[] values) => [.. "abbbcccc".Zip(values, (team, x) => $"'team':'{team}','x':{x}")];

        // One unit moves from group a to group b, both withheld, and another moves within group c.
        var first = Inputs(91_234, 58_710, 143_999, 77_000, 61_000, 62_500, 70_100, 99_000);
        var second = Inputs(91_233, 58_711, 143_999, 77_000, 61_001, 62_499, 70_100, 99_000);

        Assert.NotEqual(plan.Total(first), plan.Total(second));
        Assert.Equal(plan.Publish(first).Redact(), plan.Publish(second).Redact());
    }

    [Fact]
    public void A_small_group_rounds_the_overall_mean_too_so_that_division_tells_nothing()
    {
        var plan = Plan($"{Team},'x':{{'min':1,'max':500000,'decimals':0,'statistics':['geometricMean'],'groupBy':'team'}}");

        var publication = plan.Publish(
            [.. Enumerable.Range(0, 90).Select(i => $"'team':'{(i < 4 ? 'a' : 'b')}','x':{50_021 + (i * 97)}")]);

        var x = publication.Decode()["x"];
        Assert.All([x, .. x.Groups.Values.Take(2)], part => Assert.InRange(Significant(part.GeometricMean.Number.Value.Units), 1, 4));
        Assert.Equal(["x.logs", "x.logs[team=a]", "x.logs[team=b]", "x.logs[team=c]"], publication.HiddenLanes.Select(plan.NameOf));
    }

    [Fact]
    public void Nothing_is_hidden_from_a_geometric_mean_of_many()
    {
        var plan = Plan("'x':{'min':1,'max':500000,'decimals':0,'statistics':['geometricMean']}");
        string[] inputs = [.. Enumerable.Range(0, 18).Select(i => $"'x':{50_021 + (i * 977)}")];

        Assert.Equal(plan.Total(inputs), plan.Publish(inputs).Redact());
        Assert.Empty(plan.Publish(inputs).HiddenLanes);
        Assert.NotEmpty(plan.Publish(inputs[1..]).HiddenLanes);
    }

    private static int Significant(BigInteger units) => $"{units}".TrimEnd('0').Length;
}
