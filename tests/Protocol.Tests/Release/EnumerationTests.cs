using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Release;

/// <summary>Holds the stated tolerance against a coalition that tries every input, on domains small enough for that.</summary>
public class EnumerationTests
{
    private const int Size = 32;

    private static readonly string[] Asks =
    [
        "", ",'buckets':[16]", ",'statistics':['variance']", ",'statistics':['variance'],'buckets':[16]", ",'statistics':['geometricMean']",
        ",'weightBy':'y'", ",'weightBy':'y','weightedOnly':true", ",'regressOn':'y'",
    ];

    private readonly Random _random = new(12);

    [Fact]
    public void A_tolerated_coalition_typically_pins_no_input_unless_a_risk_is_named()
    {
        var outcomes = new List<(string Ask, bool Pinned)>();
        for (var run = 0; run < 480; run++)
        {
            var (ask, tolerate, isGrouped) = (Asks[run % Asks.Length], _random.Next(4), _random.Next(2) == 0);
            var count = Math.Max(3, tolerate + 2) + _random.Next(14);
            var plan = PlanOf(ask + (isGrouped ? ",'groupBy':'c'" : ""), new ReleaseSpec(count, tolerate, count));
            var groups = _random.GetItems([0, 1], count);
            var (x, y) = (Draw(count), Draw(count));
            var publication = plan.Publish([.. groups.Select((group, i) => $"'c':{group},'x':{x[i] + 1},'y':{y[i] + 1}")]);
            var disclosure = publication.Disclose();
            if (disclosure.Risks.Count > 0)
            {
                continue;
            }

            // The coalition does best inside the smallest set that has lanes of its own.
            var (terms, members) = PublishedSets(plan, publication, groups).MinBy(set => set.Members.Length);
            var honest = members[disclosure.ToleratedColluders..];
            Assert.InRange(disclosure.ToleratedColluders, Math.Max(1, tolerate), count);
            outcomes.Add((ask, new Coalition(terms, Size).Pins([.. honest.Select(i => x[i])], [.. honest.Select(i => y[i])])));
        }

        var byAsk = outcomes.ToLookup(outcome => outcome.Ask, outcome => outcome.Pinned);
        var canBeFreeOfRisk = Asks.Where(ask => !ask.Contains("geometricMean") && ask != ",'weightBy':'y'");
        Assert.Equal(canBeFreeOfRisk.Order(), byAsk.Select(ask => ask.Key).Order());
        Assert.All(byAsk, ask => Assert.True(3 * ask.Count(pinned => pinned) < ask.Count(), $"Too often pinned with {ask.Key}."));
    }

    /// <summary>The rule is no stricter than it must be, and the search above is able to find something.</summary>
    [Theory]
    [InlineData("")]
    [InlineData(",'statistics':['variance']")]
    [InlineData(",'regressOn':'y'")]
    public void One_colluder_more_typically_does(string ask)
    {
        var plan = PlanOf(ask, new ReleaseSpec(10));
        var coalition = new Coalition([.. plan.Release.Layout.Blocks.Select(block => block.Sum.Term)], Size);
        var honest = 10 - (plan.Release.Disclose().ToleratedColluders + 1);

        Assert.InRange(Enumerable.Range(0, 100).Count(_ => coalition.Pins(Draw(honest), Draw(honest))), 50, 100);
    }

    private static LanePlan PlanOf(string ask, ReleaseSpec spec) => Plan(
        $"'c':{{'type':'choice','options':['0','1']}},'x':{{'min':1,'max':{Size},'decimals':0{ask}}},"
            + $"'y':{{'min':1,'max':{Size},'decimals':0}}",
        spec);

    private static IEnumerable<(Term[] Terms, int[] Members)> PublishedSets(LanePlan plan, Publication publication, int[] groups) =>
        from block in plan.Release.Layout.Blocks.ExceptBy(publication.HiddenLanes, block => block.Start)
        group block.Sum.Term by block.Sum.Group?.Option into set
        let members = Enumerable.Range(0, groups.Length).Where(i => set.Key is null || groups[i] == set.Key).ToArray()
        where members.Length > 0
        orderby set.Key is null
        select (set.ToArray(), members);

    private int[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => _random.Next(Size))];
}
