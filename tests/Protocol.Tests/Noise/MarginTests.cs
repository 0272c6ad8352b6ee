using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Noise;

/// <summary>Each noisy figure against the exact release's figure of the same inputs, over many draws of the noise.</summary>
public class MarginTests
{
    private const int Agents = 4000;
    private const int Runs = 400;
    private const string Others = "'w': { 'min': 1, 'max': 9, 'decimals': 0 }, 'team': { 'type': 'choice', 'options': ['a', 'b'] }";

    [Theory]
    [InlineData("'statistics': ['variance', 'geometricMean'], 'buckets': [130]", 13)]
    [InlineData("'weightBy': 'w', 'regressOn': 'w'", 13)]
    [InlineData("'weightBy': 'w', 'weightedOnly': true", 3)]
    public void Every_figure_lies_within_its_margin_about_95_times_in_100(string asked, int figures)
    {
        var fields = $"'x': {{ 'min': 100, 'max': 200, 'decimals': 1, 'groupBy': 'team', {asked} }}, {Others}";
        var random = new Random(1);
        string[] inputs = [.. Enumerable.Range(0, Agents).Select(_ => random.Next(1, 10))
            .Select(w => $"'x': {100 + (5 * w) + random.Next(51)}, 'w': {w}, 'team': '{(random.Next(3) == 0 ? "a" : "b")}'")];
        var truth = Figures(Plan(fields, Agents).Run(inputs)["x"]);
        var plan = Noisy.Plan(fields, Agents, epsilon: 8);
        var total = plan.Total(inputs);

        var runs = Enumerable.Range(0, Runs)
            .Select(run => Figures(Decode(plan, plan.WithNoise(total, run, Agents), Agents)["x"])).ToList();

        Assert.Equal(figures, truth.Count);
        Assert.All(truth, figure =>
        {
            var errors = runs.Select(run => (run[figure.Key].Value - figure.Value.Value) / run[figure.Key].Margin).ToList();
            Assert.InRange(errors.Average(error => Math.Abs(error) <= 1 ? 1.0 : 0), 0.91, 0.99);
            Assert.InRange(errors.Average(), -0.11, 0.11);
        });
    }

    [Fact]
    public void The_margins_foreseen_are_those_of_evenly_spread_answers()
    {
        const string Asked = "'statistics': ['variance', 'geometricMean'], 'buckets': [130], 'weightBy': 'w', 'regressOn': 'w'";
        var plan = Noisy.Plan(
            $"'x': {{ 'min': 100, 'max': 200, 'decimals': 0, 'groupBy': 'team', {Asked} }}, {Others}", 1818, epsilon: 2000);
        var total = plan.Total(Enumerable.Range(0, 1818)
            .Select(i => $"'x': {100 + (i % 101)}, 'w': {1 + (i % 9)}, 'team': '{"ab"[i % 2]}'"));

        var result = Decode(plan, plan.WithNoise(total, run: 1, 1818), 1818)["x"];

        var found = result.Margins
            .Concat(result.Groups["a"].Margins.Select(pair => KeyValuePair.Create($"groups.{pair.Key}", pair.Value)));
        var foreseen = plan.Release.Disclose().Noise.Margins["x"];
        Assert.Equal(found.Select(margin => margin.Key), foreseen.Keys);
        Assert.All(found, margin => Assert.InRange((double)margin.Value / (double)foreseen[margin.Key], 0.95, 1.05));
    }

    [Theory]
    [InlineData(100, "8.89")]
    [InlineData(10, "88.9")]
    public void Noise_ruins_a_small_group_and_says_so_beforehand(int agents, string margin) =>
        Assert.Equal(
            margin, Noisy.Plan("'x': { 'min': 0, 'max': 100 }", agents).Release.Disclose().Noise.Margins["x"]["mean"].ToString());

    [Fact]
    public void A_variance_is_freed_of_the_bias_that_the_noise_of_the_mean_gives_it()
    {
        var plan = Noisy.Plan("'x': { 'min': 0, 'max': 100, 'decimals': 0, 'statistics': ['variance'] }", agents: 20, epsilon: 3);
        var exact = plan.Total(Enumerable.Range(0, 20).Select(i => i % 2 == 0 ? "'x': 0" : "'x': 20"));

        var result = Decode(plan, exact, 20)["x"];

        // With no noise drawn, all that is left of the correction is the correction: σ² of the sum, over n (n − 1).
        var deviation = (double)result.Margins["sum"] / 1.96;
        Assert.Equal((2000.0 / 19) + (deviation * deviation / 380), result.Variance.Number(), tolerance: 50);
        Assert.InRange(deviation * deviation / 380, 100, 200);
    }

    [Fact]
    public void Over_few_inputs_every_figure_stays_possible_or_is_null_with_a_reason()
    {
        const string Asked = "'statistics': ['variance', 'geometricMean'], 'buckets': [130], 'weightBy': 'w', 'regressOn': 'w'";
        var plan = Noisy.Plan($"'x': {{ 'min': 100, 'max': 200, 'groupBy': 'team', {Asked} }}, {Others}", agents: 6);
        var total = plan.Total(Enumerable.Repeat("'x': 100, 'w': 1, 'team': 'a'", 6));

        var results = Enumerable.Range(0, 100).Select(run => Decode(plan, plan.WithNoise(total, run, 6), 6)).ToList();

        Assert.All(results, result =>
        {
            var x = result["x"];
            Assert.All(x.Histogram.Concat(result["team"].Counts.Values), count => Assert.InRange(count, 0, 6));
            Assert.InRange(x.Variance.Number(), 0, 3000);
            Assert.InRange(x.GeometricMean.Number(), 100, 200);
            Assert.Equal(x.WeightedMean.Number is null, x.Reasons?.ContainsKey("weightedMean") == true);
            Assert.Equal(x.WeightedMean.Number is null, !x.Margins.ContainsKey("weightedMean"));
            Assert.Equal(result["team"].Counts.Where(count => count.Value < 3).Select(count => count.Key), x.Withheld ?? []);
        });
        Assert.Contains(results, result => result["x"].Regression.Slope.Number is null);
        Assert.Contains(results, result => result["x"].Groups.ContainsKey("b"));
        Assert.Contains(results, result => result["x"].Mean.Number() < 100);
    }

    [Fact]
    public void A_figure_ends_at_the_second_digit_of_its_margin_however_far_from_zero_it_lies()
    {
        var plan = Noisy.Plan("'x': { 'min': 1000000000000000000.5, 'max': 1000000000000000001.5 }", agents: 100);
        var total = plan.Total(Enumerable.Repeat("'x': 1000000000000000000.623456", 100));

        Assert.Equal(
            "{'mean':1000000000000000000.623,'sum':100000000000000000062.3,'margins':{'mean':0.0889,'sum':8.89}}",
            Json(Decode(plan, total, 100)["x"]));
    }

    [Fact]
    public void A_withheld_group_leaves_nothing_in_what_is_kept_and_the_result_stays_the_same()
    {
        var plan = Noisy.Plan($"'x': {{ 'min': 0, 'max': 9, 'groupBy': 'team' }}, {Others}", agents: 50, epsilon: 100);
        var total = plan.WithNoise(
            plan.Total(Enumerable.Range(0, 50).Select(i => $"'x': 5, 'w': 1, 'team': '{(i == 0 ? "a" : "b")}'")), 1, 50);

        var publication = plan.Release.Publish(total, 50);

        var lane = Assert.Single(publication.HiddenLanes);
        Assert.Equal("x.sum[team=a]", plan.NameOf(lane));
        Assert.Equal(UInt128.Zero, plan.Ring.Read(publication.Redact(), lane));
        Assert.Equal(Json(publication.Decode()), Json(Decode(plan, publication.Redact(), 50)));
    }

    private static IReadOnlyDictionary<string, FieldResult> Decode(LanePlan plan, byte[] total, int count)
    {
        Assert.True(plan.Release.IsPossible(total, count));
        return plan.Release.Publish(total, count).Decode();
    }

    private static Dictionary<string, (double Value, double Margin)> Figures(FieldResult result)
    {
        var own = new Dictionary<string, ExactNumber?>
        {
            ["count"] = result.Count,
            ["mean"] = result.Mean?.Number,
            ["sum"] = result.Sum?.Number,
            ["variance"] = result.Variance?.Number,
            ["standardDeviation"] = result.StandardDeviation?.Number,
            ["geometricMean"] = result.GeometricMean?.Number,
            ["weightedMean"] = result.WeightedMean?.Number,
            ["histogram"] = result.Histogram?[0],
            ["slope"] = result.Regression?.Slope.Number,
            ["intercept"] = result.Regression?.Intercept.Number,
            ["correlation"] = result.Regression?.Correlation.Number,
        };
        var ofGroup = result.Groups is null ? [] : Figures(result.Groups["a"]);
        return own.Where(figure => figure.Value is not null)
            .Select(figure => (figure.Key, ((double)figure.Value.Value, (double)(result.Margins?[figure.Key] ?? 0))))
            .Concat(ofGroup.Select(figure => ($"groups.{figure.Key}", figure.Value)))
            .ToDictionary();
    }
}
