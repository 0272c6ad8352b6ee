using System.Numerics;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// Draws the integer x with probability proportional to exp(−x² / 2σ²), exactly: Algorithms 1 to 3 of Canonne, Kamath and
/// Steinke, "The Discrete Gaussian for Differential Privacy" (2020). It uses integers only, because the gaps between
/// floating-point numbers can give away the value under the noise. docs/lanes.md fixes the order in which it reads bits.
/// </summary>
internal sealed class DiscreteGaussian
{
    private readonly BigInteger _numerator;
    private readonly BigInteger _scale;
    private readonly BigInteger _scaledDenominator;
    private readonly BigInteger _exponentDenominator;

    /// <summary>σ² is <paramref name="numerator"/> / <paramref name="denominator"/>, and above zero.</summary>
    public DiscreteGaussian(BigInteger numerator, BigInteger denominator)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(numerator);
        _numerator = numerator;
        _scale = Digits.FloorRoot(numerator / denominator) + 1;
        _scaledDenominator = _scale * denominator;
        _exponentDenominator = 2 * numerator * _scale * _scaledDenominator;
    }

    /// <summary>Algorithm 3: keeps a Laplace draw y of scale t with probability exp(−(|y| − σ²/t)² / 2σ²).</summary>
    public BigInteger Draw(RandomBits bits)
    {
        while (true)
        {
            // The two read the same bits and give the same number. The first is several times quicker.
            var candidate = _scale < long.MaxValue / 2 ? Laplace((long)_scale, bits) : Laplace(_scale, bits);
            var distance = (BigInteger.Abs(candidate) * _scaledDenominator) - _numerator;
            if (FlipExp(distance * distance, _exponentDenominator, bits))
            {
                return candidate;
            }
        }
    }

    /// <summary>Algorithm 2: the integer y with probability proportional to exp(−|y| / scale).</summary>
    private static BigInteger Laplace<T>(T scale, RandomBits bits) where T : IBinaryInteger<T>
    {
        while (true)
        {
            var remainder = bits.Below(scale);
            if (!FlipExp(remainder, scale, bits))
            {
                continue;
            }

            var quotient = 0;
            while (FlipExp(1L, 1L, bits))
            {
                quotient++;
            }

            // Zero would otherwise come up twice as often as it should, once for each sign.
            var size = BigInteger.CreateChecked(remainder) + (quotient * BigInteger.CreateChecked(scale));
            var isNegative = bits.Next();
            if (!isNegative || !size.IsZero)
            {
                return isNegative ? -size : size;
            }
        }
    }

    /// <summary>Algorithm 1: true with probability exp(−p/q).</summary>
    private static bool FlipExp<T>(T p, T q, RandomBits bits) where T : IBinaryInteger<T>
    {
        for (; p > q; p -= q)
        {
            if (!FlipExp(1L, 1L, bits))
            {
                return false;
            }
        }

        // The loop passes k with probability (p/q)^k / k!, so the chances of stopping at an odd k add up to the series of exp.
        var k = 1L;
        while (Flip(1L, k, bits) && Flip(p, q, bits))
        {
            k++;
        }

        return long.IsOddInteger(k);
    }

    /// <summary>True with probability p/q. Random bits are compared with its binary digits until one differs.</summary>
    private static bool Flip<T>(T p, T q, RandomBits bits) where T : IBinaryInteger<T>
    {
        if (p >= q)
        {
            return true;
        }

        while (!T.IsZero(p))
        {
            p += p;
            var digit = p >= q;
            if (bits.Next() != digit)
            {
                return digit;
            }

            p = digit ? p - q : p;
        }

        return false;
    }
}
