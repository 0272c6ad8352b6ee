using BlindMean.Contracts;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Tests.Noise;

public class AccountingTests
{
    [Theory]
    [InlineData("1", "1e-6", 0.0243559704, 4.530877117)]
    [InlineData("0.5", "1e-6", 0.0066415244, 8.676630784)]
    [InlineData("1", "1e-9", 0.0149730577, 5.778694740)]
    public void Epsilon_and_delta_give_the_known_rho(string epsilon, string delta, double rho, double sigmaPerSensitivity)
    {
        var found = (double)Accounting.RhoOf(
            new PrivacyLoss { Epsilon = ExactNumber.Parse(epsilon), Delta = ExactNumber.Parse(delta) });

        Assert.Equal(rho, found, tolerance: 6e-11);
        Assert.Equal(sigmaPerSensitivity, Math.Sqrt(1 / (2 * found)), tolerance: 2e-9);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(12, 3.8635)]
    [InlineData(52, 8.9142)]
    [InlineData(365, 29.8068)]
    public void Sessions_add_up_to_the_known_epsilon(int sessions, double epsilon)
    {
        var (loss, rho) = (Noisy.Loss(1), Accounting.RhoOf(Noisy.Loss(1)));

        Assert.Equal(
            epsilon, (double)Accounting.EpsilonOf(new ExactNumber(sessions * rho.Units, rho.Scale), loss.Delta), tolerance: 5.1e-5);
    }

    [Fact]
    public void Over_the_whole_range_rho_keeps_the_promise_and_wastes_next_to_nothing()
    {
        foreach (var epsilon in new[] { "0.001", "0.03", "0.7", "5", "80", "10000" })
        {
            foreach (var delta in new[] { "1e-18", "3.3333333333333335e-7", "0.01" })
            {
                var loss = new PrivacyLoss { Epsilon = ExactNumber.Parse(epsilon), Delta = ExactNumber.Parse(delta) };

                var rho = Accounting.RhoOf(loss);

                Assert.InRange(LeastEpsilon((double)rho, (double)loss.Delta) / (double)loss.Epsilon, 0.9999, 1 + 1e-9);
                Assert.True(Accounting.EpsilonOf(rho, loss.Delta) <= loss.Epsilon);
            }
        }
    }

    /// <summary>The published conversion, by a plain search over orders in floating point.</summary>
    private static double LeastEpsilon(double rho, double delta)
    {
        double At(double alpha) =>
            (alpha * rho) + ((Math.Log(1 / delta) + ((alpha - 1) * Math.Log(1 - (1 / alpha))) - Math.Log(alpha)) / (alpha - 1));
        var near = Enumerable.Range(-1000, 2400).Select(step => 1 + Math.Exp(step / 100.0)).MinBy(At);
        return Enumerable.Range(-2000, 4001).Min(step => At(1 + ((near - 1) * Math.Exp(step / 200_000.0))));
    }
}
