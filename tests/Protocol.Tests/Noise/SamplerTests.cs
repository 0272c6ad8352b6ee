using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Tests.Noise;

public class SamplerTests
{
    private const int Draws = 50_000;

    [Theory]
    [InlineData(1, 4)]
    [InlineData(1, 1)]
    [InlineData(7, 3)]
    [InlineData(1024, 1)]
    public void Each_integer_comes_up_as_often_as_the_exact_distribution_says(int numerator, int denominator)
    {
        var variance = (double)numerator / denominator;
        var tail = (int)Math.Ceiling(2.5 * Math.Sqrt(variance));
        var weights = Enumerable.Range(-1000, 2001)
            .AggregateBy(x => Math.Clamp(x, -tail, tail), 0.0, (sum, x) => sum + Math.Exp(-x * x / (2 * variance)));

        var drawn = Sample(numerator, denominator).Select(x => (int)BigInteger.Clamp(x, -tail, tail));

        AssertFits(drawn, weights.ToDictionary());
    }

    [Fact]
    public void A_narrow_distribution_is_not_a_rounded_normal() =>
        Assert.Equal(0.786571, Sample(1, 4).Average(x => x.IsZero ? 1.0 : 0), tolerance: 0.007);

    [Fact]
    public void The_draws_of_one_seed_are_independent_so_their_sum_has_the_sum_of_their_variances()
    {
        var gaussian = new DiscreteGaussian(1024, 1);
        double SumOfAHundred(int seed)
        {
            using var bits = new RandomBits(Noisy.Seed(seed));
            return Enumerable.Range(0, 100).Sum(_ => (double)gaussian.Draw(bits));
        }

        Noisy.AssertHonest([.. Enumerable.Range(0, 5000).Select(SumOfAHundred)], margin: 1.96 * 320);
    }

    /// <summary>At 10^12 the Laplace draw is in 64 bits, and at 10^30 it is not.</summary>
    [Theory]
    [InlineData(12)]
    [InlineData(30)]
    public void A_wide_distribution_has_the_right_shape_and_even_last_digits(int digitsOfSigma)
    {
        const int Slices = 1000;
        var sigma = BigInteger.Pow(10, digitsOfSigma);
        int Bin(double deviations) => (int)Math.Clamp(Math.Floor(5 * deviations), -16, 15);
        var weights = Enumerable.Range(-9 * Slices, 18 * Slices).Select(slice => (slice + 0.5) / Slices)
            .AggregateBy(Bin, 0.0, (sum, z) => sum + Math.Exp(-z * z / 2));

        var drawn = Sample(sigma * sigma, 1);

        AssertFits(drawn.Select(x => Bin((double)x / (double)sigma)), weights.ToDictionary());
        AssertFits(drawn.Select(x => (int)(x & 255)), Enumerable.Range(0, 256).ToDictionary(low => low, _ => 1.0));
    }

    [Theory]
    [InlineData(typeof(DiscreteGaussian))]
    [InlineData(typeof(RandomBits))]
    [InlineData(typeof(Calibration))]
    [InlineData(typeof(Accounting))]
    public void What_decides_the_noise_uses_no_floating_point(Type type)
    {
        Assert.DoesNotContain(MethodsOf(type), UsesFloatingPoint);
        Assert.False(UsesFloatingPoint(typeof(Digits).GetMethod(nameof(Digits.FloorRoot))));
        Assert.Contains(MethodsOf(typeof(Precision)), UsesFloatingPoint);
    }

    private static BigInteger[] Sample(BigInteger numerator, BigInteger denominator)
    {
        using var bits = new RandomBits(Noisy.Seed(1));
        var gaussian = new DiscreteGaussian(numerator, denominator);
        return [.. Enumerable.Range(0, Draws).Select(_ => gaussian.Draw(bits))];
    }

    /// <summary>Pearson's chi-square, against Wilson and Hilferty's 99.9th percentile.</summary>
    private static void AssertFits(IEnumerable<int> bins, Dictionary<int, double> weights)
    {
        var seen = bins.CountBy(bin => bin).ToDictionary();
        var perWeight = Draws / weights.Values.Sum();
        var chiSquare = weights.Sum(
            bin => Math.Pow(seen.GetValueOrDefault(bin.Key) - (bin.Value * perWeight), 2) / (bin.Value * perWeight));
        var spread = 2.0 / (9 * (weights.Count - 1));
        Assert.InRange(chiSquare, 0, (weights.Count - 1) * Math.Pow(1 - spread + (3.09 * Math.Sqrt(spread)), 3));
    }

    private static IEnumerable<MethodBase> MethodsOf(Type type)
    {
        const BindingFlags All =
            BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        return type.GetMembers(All).OfType<MethodBase>().Concat(type.GetNestedTypes(All).SelectMany(MethodsOf));
    }

    /// <summary>A floating-point number must come from a constant, a conversion or a call.</summary>
    private static bool UsesFloatingPoint(MethodBase method)
    {
        var codes = typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < body.Length;)
        {
            var code = codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            var called = code.OperandType == OperandType.InlineMethod
                ? method.Module.ResolveMethod(
                    BitConverter.ToInt32(body, at), null, method.IsGenericMethod ? method.GetGenericArguments() : null)
                : null;
            if (code.Name is "ldc.r4" or "ldc.r8" or "conv.r4" or "conv.r8" or "conv.r.un"
                || (called as MethodInfo)?.ReturnType.Name is nameof(Double) or nameof(Single))
            {
                return true;
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(body, at)),
                _ => 4,
            };
        }

        return false;
    }
}
