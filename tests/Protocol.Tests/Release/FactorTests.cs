using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Release;

/// <summary>Twelve inputs of 'y', and a regressor or a weight 'x' in which some stand apart.</summary>
public class FactorTests
{
    private const string Regression = "'regressOn':'x'";
    private const string Weighted = "'weightBy':'x','weightedOnly':true";
    private const string Flag = "'min':0,'max':1,'decimals':0";
    private const string FineFlag = "'min':0,'max':1";
    private const string Three = "'min':0,'max':2,'decimals':0";
    private const string Wide = "'min':0,'max':1000,'decimals':0";

    private static readonly int[] Y = [617, 402, 388, 455, 521, 349, 573, 498, 431, 366, 544, 470];

    [Theory]
    [InlineData(Wide, 97, 100)]
    [InlineData(Flag, 1, 0)]
    [InlineData(Flag, 0, 1)]
    [InlineData(FineFlag, 1, 0)]
    [InlineData(Three, 2, 1)]
    public void A_line_through_one_who_stands_apart_gives_her_value_and_says_so(string x, int hers, int others)
    {
        var publication = Publish(Regression, x, [hers], others);

        var line = publication.Decode()["y"].Regression;
        Assert.Equal(Y[0], (decimal)line.Intercept.Number.Value + (hers * (decimal)line.Slope.Number.Value), 9);
        AssertNamed(publication, RiskCodes.PlainAndWeighted);
    }

    [Theory, InlineData(Flag), InlineData(FineFlag), InlineData(Wide), InlineData(Wide + ",'statistics':['variance']")]
    public void A_weight_that_one_person_has_gives_her_value_and_says_so(string x)
    {
        var publication = Publish(Weighted, x, [1], others: 0);

        Assert.Equal("617", publication.Decode()["y"].WeightedMean.ToString());
        AssertNamed(publication, RiskCodes.FewInputs);
    }

    [Theory]
    [InlineData(Regression, Wide, new[] { 97, 97 }, 100)]
    [InlineData(Regression, Wide, new[] { 40, 57 }, 0)]
    [InlineData(Regression, Wide, new[] { 900, 3, 8, 5 }, 4)]
    [InlineData(Regression, Wide, new[] { 99, 101 }, 100)]
    [InlineData(Weighted, Three, new[] { 2, 2 }, 0)]
    [InlineData(Weighted, "'min':1,'max':1000,'statistics':['variance']", new[] { 900 }, 2)]
    public void So_do_two_who_stand_apart_and_one_who_outweighs_the_rest(string ask, string x, int[] apart, int others) =>
        AssertNamed(Publish(ask, x, apart, others), ask == Weighted ? RiskCodes.FewInputs : RiskCodes.PlainAndWeighted);

    [Fact]
    public void A_regression_exposes_its_regressor_in_the_same_way()
    {
        var plan = Plan($"'x':{{{Flag},'regressOn':'y'}},'y':{{{Wide}}}", new ReleaseSpec(12, 0, 10));

        Assert.Equal("y", Assert.Single(plan.Release.Disclose().Risks).Field);
        AssertNamed(plan.Publish([.. Y.Select((y, i) => $"'y':{y},'x':{(i == 0 ? 1 : 0)}")]), RiskCodes.PlainAndWeighted);
    }

    [Theory, InlineData(Regression, Flag), InlineData(Regression, FineFlag), InlineData(Weighted, Flag), InlineData(Weighted, FineFlag)]
    public void Three_who_stand_apart_are_no_risk_but_withstand_only_one_colluder(string ask, string x)
    {
        var disclosure = Publish(ask, x, [1, 1, 1], others: 0).Disclose();

        Assert.Empty(disclosure.Risks);
        Assert.Equal(1, disclosure.ToleratedColluders);
        Assert.Contains("It takes fewer", disclosure.Summary);
    }

    [Theory, InlineData(Regression), InlineData(Weighted)]
    public void A_factor_that_is_zero_for_everyone_gives_nothing_away(string ask) =>
        Assert.Empty(Publish(ask, Flag, [], others: 0).Disclose().Risks);

    /// <summary>Groups a and b are withheld in the last two cases, and only their sums together are public.</summary>
    [Theory]
    [InlineData("aaaaaacccccc", "100000111000", true)]
    [InlineData("aaaaaacccccc", "111000111000", false)]
    [InlineData("aaabbbcccccc", "100000111000", true)]
    [InlineData("aaabbbcccccc", "100110111000", false)]
    public void Each_public_set_is_judged_and_no_withheld_one(string teams, string flags, bool isNamed)
    {
        var plan = Plan(
            $"'y':{{{Wide},{Regression},'groupBy':'c'}},'x':{{{Flag}}},'c':{{'type':'choice','options':['a','b','c']}}",
            new ReleaseSpec(12));
        var publication = plan.Publish([.. Y.Select((y, i) => $"'y':{y},'x':{flags[i]},'c':'{teams[i]}'")]);

        Assert.Equal(isNamed ? 1 : 0, publication.Disclose().Risks.Count);
        Assert.Equal(Json(publication.Disclose()), Json(plan.Release.Publish(publication.Redact(), 12).Disclose()));
    }

    [Theory, InlineData(Regression, 5), InlineData(Regression, 60), InlineData(Weighted, 5), InlineData(Weighted, 60)]
    public void Values_that_are_spread_out_seldom_raise_it(string ask, int values)
    {
        var random = new Random(12);
        var plan = PlanOf(ask, $"'min':0,'max':{values - 1},'decimals':0");

        var named = Enumerable.Range(0, 300).Count(_ =>
            plan.Publish([.. Y.Select(y => $"'y':{y},'x':{random.Next(values)}")]).Disclose().Risks.Count > 0);

        Assert.InRange(named, 0, 9);
    }

    private static LanePlan PlanOf(string ask, string x) => Plan($"'y':{{{Wide},{ask}}},'x':{{{x}}}", new ReleaseSpec(12, 0, 10));

    private static Publication Publish(string ask, string x, int[] apart, int others) =>
        PlanOf(ask, x).Publish([.. Y.Select((y, i) => $"'y':{y},'x':{(i < apart.Length ? apart[i] : others)}")]);

    private static void AssertNamed(Publication publication, string code)
    {
        var disclosure = publication.Disclose();
        var risk = Assert.Single(disclosure.Risks);
        Assert.Equal((code, "y", 0), (risk.Code, risk.Field, disclosure.ToleratedColluders));
        Assert.StartsWith("The published sums of 'x' suggest that fewer than 3 inputs", risk.Message);
    }
}
