using System.Globalization;
using System.Numerics;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// Converts between (ε, δ) and the ρ of zero-concentrated differential privacy, which adds up over sessions. By Canonne,
/// Kamath and Steinke (2020), ρ gives this ε at every Rényi order α above 1:
/// <code>ε = αρ + (ln(1/δ) − ln α) / (α − 1) + ln(1 − 1/α)</code>
/// So any α is safe, and the search for the best one only saves noise. It works in integers, because ρ decides the layout of
/// the lanes and every client must find the same one. docs/lanes.md is the specification.
/// </summary>
internal static class Accounting
{
    private const int RhoDecimals = 12;
    private const int EpsilonDecimals = 6;

    /// <summary>An order is a whole number of these parts of 1.</summary>
    private const long OrderUnit = 1 << 16;
    private const long HighestOrder = 1L << 36;

    /// <summary>Every other number is in units of 2^−96, as the logarithms are.</summary>
    private const int Bits = 96;

    /// <summary>Far more than the logarithms' error, so that rounding never favours accuracy over privacy.</summary>
    private const long Slack = 1L << 32;

    private static readonly BigInteger Ln2 = BigInteger.Parse("54916777467707473351141471128", CultureInfo.InvariantCulture);

    /// <summary>The largest ρ that keeps within a loss, rounded down.</summary>
    /// <param name="loss">One that passed <see cref="LossRules"/>.</param>
    public static ExactNumber RhoOf(PrivacyLoss loss)
    {
        var epsilon = Fixed(loss.Epsilon);
        var order = Last(loss.Delta, order => order.EpsilonOf(order.BestFor) >= epsilon);
        var rho = ((epsilon - order.Overhead) * OrderUnit / order.Alpha) - Slack;
        return new ExactNumber((rho * Powers.OfTen(RhoDecimals)) >> Bits, RhoDecimals);
    }

    /// <summary>The smallest ε that a ρ keeps within, rounded up.</summary>
    public static ExactNumber EpsilonOf(ExactNumber rho, ExactNumber delta)
    {
        var spent = Fixed(rho);
        var epsilon = Last(delta, order => order.BestFor >= spent).EpsilonOf(spent) + Slack;
        return spent.IsZero || epsilon.Sign < 0
            ? 0
            : new ExactNumber(((epsilon * Powers.OfTen(EpsilonDecimals)) >> Bits) + 1, EpsilonDecimals);
    }

    /// <summary>Bisects for the highest order that meets a condition, which the lower ones meet too.</summary>
    private static Order Last(ExactNumber delta, Func<Order, bool> holds)
    {
        var surprise = Ln(Powers.OfTen(delta.Scale)) - Ln(delta.Units);
        var (low, high) = (OrderUnit + 1, HighestOrder);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(new Order(middle, surprise)) ? (middle, high) : (low, middle);
        }

        return new Order(low, surprise);
    }

    private static BigInteger Fixed(ExactNumber number) => (number.Units << Bits) / Powers.OfTen(number.Scale);

    private static BigInteger Ln(BigInteger number) => (FixedLog.Log2(number) * Ln2) >> Bits;

    private readonly struct Order
    {
        /// <param name="surprise">ln(1/δ).</param>
        public Order(long alpha, BigInteger surprise)
        {
            var (ln, lessOne) = (Ln(alpha), alpha - OrderUnit);
            var gap = surprise - ln + (long.Log2(OrderUnit) * Ln2);
            Alpha = alpha;
            Overhead = (gap * OrderUnit / lessOne) + Ln(lessOne) - ln;
            BestFor = gap * OrderUnit * OrderUnit / lessOne / lessOne;
        }

        public long Alpha { get; }

        /// <summary>ε less αρ.</summary>
        public BigInteger Overhead { get; }

        /// <summary>The ρ for which this order is the best: where the derivative of ε in α is zero.</summary>
        public BigInteger BestFor { get; }

        public BigInteger EpsilonOf(BigInteger rho) => (rho * Alpha / OrderUnit) + Overhead;
    }
}
