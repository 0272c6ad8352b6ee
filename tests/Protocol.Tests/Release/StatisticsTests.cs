using BlindMean.Contracts;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Release;

public class StatisticsTests
{
    // The irrational figures and the line are from Python's decimal module at 70 digits.
    [Fact]
    public void The_salaries_give_their_known_figures()
    {
        var plan = Plan("""
            'salary':{'min':1,'max':1e6,'statistics':['variance','geometricMean'],'regressOn':'years','groupBy':'sex'},
            'years':{'min':0,'max':80,'decimals':0}, 'sex':{'type':'choice','options':['Female','Male']},
            'rank':{'type':'choice','options':['Prof','AsstProf','AssocProf']}
            """, agents: 397);
        var rows = SharedData.Rows("salaries.csv");

        var result = plan.Run([.. rows.Select(r => $"'rank':'{r[1]}','years':{r[3]},'sex':'{r[5]}','salary':{r[6]}")]);

        var salary = result["salary"];
        Assert.Equal("45141464", salary.Sum.ToString());
        Assert.StartsWith("113706.45843828715365", salary.Mean.ToString());
        Assert.StartsWith("917425865.0519298781", salary.Variance.ToString());
        Assert.StartsWith("30289.03869474780604", salary.StandardDeviation.ToString());
        Assert.StartsWith("109898.7281590157583", salary.GeometricMean.ToString());
        Assert.StartsWith("985.3421241213744247", salary.Regression.Slope.ToString());
        Assert.StartsWith("91718.68544687341050", salary.Regression.Intercept.ToString());
        Assert.StartsWith("0.4192311068025799051", salary.Regression.Correlation.ToString());
        Assert.Equal(
            [("Female", 39, 101002.410256m), ("Male", 358, 115090.418994m)],
            salary.Groups.Select(group => (group.Key, group.Value.Count.Value, decimal.Round((decimal)group.Value.Mean.Number, 6))));
        Assert.Equal("{'Prof':266,'AsstProf':67,'AssocProf':64}", Json(result["rank"].Counts));
    }

    [Fact]
    public void A_spread_of_a_hundredth_near_a_billion_is_exact()
    {
        var plan = Plan("'x':{'min':0,'max':2e9,'statistics':['variance']},'y':{'min':0,'max':2e9,'regressOn':'x'}");

        var result = plan.Run(
            "'x':1000000000.01,'y':1000000000.06", "'x':1000000000.02,'y':1000000000.04", "'x':1000000000.03,'y':1000000000.02");

        Assert.Equal("{'mean':1000000000.02,'sum':3000000000.06,'variance':0.0001,'standardDeviation':0.01}", Json(result["x"]));
        Assert.Equal("{'slope':-2,'intercept':3000000000.08,'correlation':-1}", Json(result["y"].Regression));
    }

    [Theory]
    [InlineData("1 1 0", "0.666666666666666666666667")]
    [InlineData("-1 -1 0", "-0.666666666666666666666667")]
    [InlineData("1e-18 0 0", "0.00000000000000000033333333333333333333")]
    [InlineData("123456789.123456789123456789 0 0 0 0 0 0 0", "15432098.640432098640432098625")]
    public void A_mean_is_exact_when_its_decimal_ends_and_has_20_digits_or_more_otherwise(string values, string mean) =>
        Assert.Equal(mean, Single("'min':-1e9,'max':1e9,'decimals':18", values).Mean.ToString());

    [Theory]
    [InlineData("2 8 4", "4")]
    [InlineData("0.003 0.003 0.003", "0.003")]
    [InlineData("0.001 1e30 1e-3 1e4", "10000000")]
    public void A_geometric_mean_that_is_a_short_decimal_comes_out_as_one(string values, string mean) =>
        Assert.Equal(mean, Single("'min':0.001,'max':1e30,'statistics':['geometricMean']", values).GeometricMean.ToString());

    [Fact]
    public void An_edge_belongs_to_the_bucket_above_and_a_value_is_rounded_first() =>
        Assert.Equal([2, 3, 1, 1], Single("'min':-5,'max':5,'decimals':0,'buckets':[-2,2.4,5]", "-5 -3 -2 2 2.5 3 5").Histogram);

    [Fact]
    public void An_undefined_statistic_is_null_with_a_reason()
    {
        var plan = Plan("'w':{'min':0,'max':9},'y':{'min':0,'max':9,'weightBy':'w','regressOn':'w'}");

        var flatX = plan.Run("'w':0,'y':1", "'w':0,'y':2", "'w':0,'y':3")["y"];
        var flatY = plan.Run("'w':1,'y':2", "'w':2,'y':2", "'w':3,'y':2")["y"];

        Assert.Equal(
            "{'mean':2,'sum':6,'weightedMean':null,'regression':{'slope':null,'intercept':null,'correlation':null}}",
            Json(flatX with { Reasons = null }));
        Assert.Equal(["The weights add up to zero.", "No line fits, because 'w' does not vary."], flatX.Reasons.Values);
        Assert.Equal("{'slope':0,'intercept':2,'correlation':null}", Json(flatY.Regression));
        Assert.Equal("There is no correlation, because 'y' does not vary.", flatY.Reasons["regression"]);
    }

    [Fact]
    public void An_empty_group_has_a_count_of_zero_and_no_mean()
    {
        var plan = Plan(
            "'x':{'min':1,'max':9,'statistics':['variance','geometricMean'],'groupBy':'c'},'c':{'type':'choice','options':['a','b']}");

        var empty = plan.Run([.. Enumerable.Range(1, 5).Select(x => $"'x':{x},'c':'a'")])["x"].Groups["b"];

        Assert.Equal(
            "{'count':0,'mean':null,'sum':0,'variance':null,'standardDeviation':null,'geometricMean':null}",
            Json(empty with { Reasons = null }));
        Assert.Equal(["geometricMean", "mean", "standardDeviation", "variance"], empty.Reasons.Keys.Order());
    }

    private static FieldResult Single(string members, string values) =>
        Plan($"'x':{{{members}}}").Run([.. values.Split(' ').Select(value => $"'x':{value}")])["x"];
}
