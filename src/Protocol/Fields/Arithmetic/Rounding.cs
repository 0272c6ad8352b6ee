using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using BlindMean.Contracts;

namespace BlindMean.Protocol.Fields;

/// <summary>A number rounded to whole units of 10^−decimals.</summary>
/// <param name="Excess">The sign of the number less its rounding: zero when nothing was lost.</param>
internal readonly record struct Rounded(Int128 Units, int Excess)
{
    public override string ToString() => "[input]";
}

/// <summary>
/// Rounds half to even on a number's decimal text. <see cref="Of"/> is the definition. The other two give the same answer
/// without allocating, and fall back towards it whenever they cannot be sure.
/// </summary>
internal static class Rounding
{
    /// <summary>A scaled double that is this far from a tie, relatively, rounds as its text does.</summary>
    public const double Doubt = 1.0 / (1L << 51);

    private const int LongestShortText = 48;

    private static readonly ulong[] Tens =
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000, 100_000_000_000,
        1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000, 10_000_000_000_000_000,
        100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
    ];

    /// <summary>A number past 128 bits saturates, and keeps an excess that puts it outside any <see cref="Grid"/>.</summary>
    public static Rounded Of(ExactNumber number, int decimals)
    {
        var unit = Powers.OfTen(Math.Max(number.Scale - decimals, 0));
        var scaled = number.Units * Powers.OfTen(Math.Max(decimals - number.Scale, 0));
        var (units, rest) = BigInteger.DivRem(scaled, unit);
        var pastHalf = (2 * BigInteger.Abs(rest)).CompareTo(unit);
        var nearest = Int128.CreateSaturating(pastHalf > 0 || (pastHalf == 0 && !units.IsEven) ? units + scaled.Sign : units);
        return new Rounded(nearest, (scaled - (nearest * unit)).Sign);
    }

    public static double ScaleOf(int decimals) => (long)Tens[decimals];

    /// <summary>Rounds the shortest decimal text that reads back as this double. False for NaN and the infinities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRound(double number, int decimals, out Rounded rounded)
    {
        // 1. The text is within half an ulp of the double, and the product adds another half. So the scaled text is within
        //    2^−52 of the product, relatively, and both round alike when the product is twice that far from a tie.
        // 2. Below 10^15, no two grid points share a double. So the text is the grid point exactly when their doubles are
        //    equal, and otherwise lies on the same side of it as the double does.
        var scale = ScaleOf(decimals);
        var scaled = number * scale;
        var nearest = Math.Round(scaled);
        var size = Math.Abs(scaled);
        if (size < 1e15 && Math.Abs(scaled - nearest) < 0.5 - (size * Doubt))
        {
            var point = nearest / scale;
            rounded = new Rounded(double.ConvertToIntegerNative<long>(nearest), (number > point ? 1 : 0) - (number < point ? 1 : 0));
            return true;
        }

        return TryRoundAsText(number, decimals, out rounded);
    }

    /// <summary>Rounds any text that <see cref="ExactNumber"/> reads.</summary>
    public static bool TryRound(ReadOnlySpan<byte> utf8, int decimals, out Rounded rounded)
    {
        if (TryReadShort(utf8, out var digits, out var exponent) && exponent + decimals <= 18)
        {
            var (units, excess) = Shift(digits, exponent + decimals);
            var sign = utf8[0] == '-' ? -1 : 1;
            rounded = new Rounded(sign < 0 ? -units : units, sign * excess);
            return true;
        }

        var isNumber = ExactNumber.TryParse(utf8, out var number);
        rounded = Of(number, decimals);
        return isNumber;
    }

    private static bool TryRoundAsText(double number, int decimals, out Rounded rounded)
    {
        Span<byte> text = stackalloc byte[LongestShortText];
        number.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
        return TryRound(text[..length], decimals, out rounded);
    }

    /// <summary>Rounds digits × 10^exponent to a whole number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rounded Shift(ulong digits, int exponent)
    {
        if (exponent >= 0)
        {
            return new Rounded((Int128)Math.BigMul(digits, Tens[exponent]), 0);
        }

        if (-exponent >= Tens.Length)
        {
            return new Rounded(0, digits == 0 ? 0 : 1);
        }

        // Adding the last bit to the remainder sends a tie up from an odd number only.
        var unit = Tens[-exponent];
        var (units, rest) = Math.DivRem(digits, unit);
        var up = rest + (units & 1) > unit / 2 ? 1 : 0;
        return new Rounded(units + (uint)up, (rest != 0 ? 1 : 0) - (2 * up));
    }

    /// <summary>Reads the size of a number with up to 19 significant digits as digits × 10^exponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadShort(ReadOnlySpan<byte> text, out ulong digits, out int exponent)
    {
        (digits, exponent) = (0, 0);
        if (text.Length is 0 or > LongestShortText)
        {
            return false;
        }

        var start = text[0] == '-' ? 1 : 0;
        var (at, point, read) = (start, -1, 0UL);
        for (; at < text.Length; at++)
        {
            var digit = (uint)(text[at] - '0');
            if (digit <= 9 && read < 1_000_000_000_000_000_000)
            {
                read = (10 * read) + digit;
            }
            else if (text[at] == '.' && point < 0)
            {
                point = at;
            }
            else
            {
                break;
            }
        }

        var written = 0;
        var ends = at == text.Length || (text[at] is (byte)'e' or (byte)'E'
            && int.TryParse(text[(at + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out written)
            && written is > -100 and < 100);
        (digits, exponent) = (read, written - (point < 0 ? 0 : at - point - 1));
        return ends && at - start > (point < 0 ? 0 : 1);
    }
}
