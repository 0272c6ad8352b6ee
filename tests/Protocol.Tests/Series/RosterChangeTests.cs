using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Series;

namespace BlindMean.Protocol.Tests.Series;

public class RosterChangeTests
{
    private const string Mean = """{ "x": { "min": 0, "max": 9 } }""";
    private const string Variance = """{ "x": { "min": 0, "max": 9, "statistics": ["variance"] } }""";
    private const string Grouped = """{ "x": { "min": 0, "max": 9, "groupBy": "g" }, "g": { "type": "choice", "options": ["a", "b"] } }""";

    [Theory]
    [InlineData(Mean, 0, 2)]
    [InlineData(Mean, 3, 4)]
    [InlineData(Variance, 0, 4)]
    [InlineData(Grouped, 0, 5)]
    public void A_change_is_a_risk_up_to_the_size_at_which_its_own_figures_would_be_safe(string fields, int tolerate, int largestAtRisk)
    {
        var specs = JsonSerializer.Deserialize<Dictionary<string, FieldSpec>>(fields, WireJson.Options);
        var fewest = LanePlan.Restore(specs, new ReleaseSpec(100, tolerate, MinAgents: 10)).Release.FewestToSubtract;

        var atRisk = Enumerable.Range(0, 20).Where(
            joined => RosterChange.Between(1, Names(0, 50), Names(0, 50 + joined), fewest) is not null);

        Assert.Equal(Enumerable.Range(1, largestAtRisk), atRisk);
    }

    [Fact]
    public void One_who_leaves_and_one_who_joins_are_two_although_the_count_is_the_same() =>
        Assert.Equal(new RosterChange(7, 2), RosterChange.Between(7, Names(0, 50), Names(1, 50).Reverse(), fewestToHide: 3));

    private static IEnumerable<string> Names(int first, int count) => Enumerable.Range(first, count).Select(member => $"{member}");
}
