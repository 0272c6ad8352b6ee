using System.Globalization;
using System.Numerics;
using BlindMean.Contracts;

namespace BlindMean.Protocol.Fields;

/// <summary>Writes figures that have no exact decimal, rounded to 20 or 21 significant digits by integer arithmetic.</summary>
internal static class Digits
{
    private const int Significant = 20;
    private const double DigitsPerBit = 0.3010299956639812;

    /// <summary>The power of ten that gives any number from 2^<paramref name="log2"/> up enough whole digits.</summary>
    public static int ShiftFor(double log2) => Significant - 1 + (int)Math.Ceiling(-log2 * DigitsPerBit);

    /// <summary>(numerator / denominator) × 10^−scale, for a positive ratio that is itself only near the truth.</summary>
    public static ExactNumber Ratio(BigInteger numerator, BigInteger denominator, int scale)
    {
        var shift = ShiftFor(numerator.GetBitLength() - denominator.GetBitLength() - 1);
        return new ExactNumber((Scaled(2 * numerator, denominator, shift) + 1) / 2, scale + shift);
    }

    /// <summary>√(numerator / denominator) × 10^−scale.</summary>
    public static ExactNumber Root(BigInteger numerator, BigInteger denominator, int scale)
    {
        var shift = ShiftFor((numerator.GetBitLength() - denominator.GetBitLength() - 1) / 2.0);
        return new ExactNumber((FloorRoot(Scaled(4 * numerator, denominator, 2 * shift)) + 1) / 2, scale + shift);
    }

    /// <summary>The decimal digits of a positive whole number.</summary>
    public static int Count(BigInteger number) => number.ToString(CultureInfo.InvariantCulture).Length;

    /// <summary>A positive number to so many significant digits, with a half rounded up.</summary>
    public static ExactNumber Round(ExactNumber number, int significant)
    {
        var dropped = Math.Max(0, Count(number.Units) - significant);
        return new ExactNumber((Scaled(2 * number.Units, 1, -dropped) + 1) / 2, number.Scale - dropped);
    }

    /// <summary>⌊√n⌋ by Newton's method, which descends to it from any start above.</summary>
    public static BigInteger FloorRoot(BigInteger n)
    {
        var root = BigInteger.One << (int)((n.GetBitLength() + 1) / 2);
        while (root * root > n)
        {
            root = (root + (n / root)) / 2;
        }

        return root;
    }

    private static BigInteger Scaled(BigInteger numerator, BigInteger denominator, int shift) =>
        numerator * Powers.OfTen(Math.Max(shift, 0)) / (denominator * Powers.OfTen(Math.Max(-shift, 0)));
}
