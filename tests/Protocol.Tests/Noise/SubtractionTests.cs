using BlindMean.Protocol.Fields;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Noise;

/// <summary>Two sessions ask the same twenty people, and one person more takes part in the second.</summary>
public class SubtractionTests
{
    private const string Fields = "'pay': { 'min': 0, 'max': 200000, 'decimals': 0 }";
    private const int Runs = 1500;

    private static readonly string[] Others = [.. Enumerable.Range(0, 20).Select(other => $"'pay': {50_000 + (1234 * other)}")];

    [Fact]
    public void Without_noise_the_difference_is_that_persons_value()
    {
        var plan = Plan(Fields, agents: 21);

        Assert.Equal(61_803, plan.Run([.. Others, "'pay': 61803"])["pay"].Sum.Number() - plan.Run(Others)["pay"].Sum.Number());
    }

    /// <summary>The easiest case for whoever subtracts: the value is known to be the minimum or the maximum.</summary>
    [Fact]
    public void At_epsilon_1_no_threshold_on_the_difference_tells_two_values_apart_better_than_the_bound()
    {
        var plan = Noisy.Plan(Fields, agents: 21);
        var low = Differences(plan, "'pay': 0", firstRun: 0);
        var high = Differences(plan, "'pay': 200000", firstRun: 2 * Runs);

        foreach (var threshold in Enumerable.Range(-10, 22).Select(step => step * 200_000.0))
        {
            var (hits, falseAlarms) =
                (high.Average(seen => seen > threshold ? 1.0 : 0), low.Average(seen => seen > threshold ? 1.0 : 0));
            Assert.InRange(hits, 0, (Math.E * falseAlarms) + 1e-6);
            Assert.InRange(1 - falseAlarms, 0, (Math.E * (1 - hits)) + 1e-6);
        }

        // The best guess is right with probability Φ(Δ / 2√2σ) = 53.1%. The bound allows e / (1 + e) = 73.1%.
        Assert.InRange((high.Count(seen => seen > 100_000) + low.Count(seen => seen <= 100_000)) / (2.0 * Runs), 0.5, 0.56);
    }

    private static double[] Differences(LanePlan plan, string person, int firstRun)
    {
        var (without, with) = (plan.Total(Others), plan.Total([.. Others, person]));
        return [.. Enumerable.Range(firstRun, Runs).Select(run => Sum(with, 21, run) - Sum(without, 20, run + Runs))];

        double Sum(byte[] total, int count, int run) =>
            plan.Release.Publish(plan.WithNoise(total, run, 21), count).Decode()["pay"].Sum.Number();
    }
}
