using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json.Serialization;

namespace BlindMean.Contracts;

/// <summary>A decimal number of any size. It never passes through a double.</summary>
/// <remarks>Its value is <see cref="Units"/> × 10^−<see cref="Scale"/>.</remarks>
[JsonConverter(typeof(ExactNumberConverter))]
public readonly record struct ExactNumber : IComparable<ExactNumber>
{
    /// <summary>The longest text and the largest exponent that parsing accepts. Every finite double fits.</summary>
    private const int MaxDigits = 400;

    /// <summary>Makes the number <paramref name="units"/> × 10^−<paramref name="scale"/>.</summary>
    public ExactNumber(BigInteger units, int scale)
    {
        if (scale < 0)
        {
            (units, scale) = (units * BigInteger.Pow(10, -scale), 0);
        }

        while (scale > 0 && units.IsEven && (units % 10).IsZero)
        {
            (units, scale) = (units / 10, scale - 1);
        }

        (Units, Scale) = (units, scale);
    }

    /// <summary>The digits, as a whole number.</summary>
    public BigInteger Units { get; }

    /// <summary>The fewest decimals that write the number.</summary>
    public int Scale { get; }

    /// <summary>Reads text such as <c>-21.7</c> or <c>1e-3</c>.</summary>
    /// <exception cref="FormatException">The text is not a finite decimal number.</exception>
    public static ExactNumber Parse(string text) =>
        TryParse(text, out var number) ? number : throw new FormatException("Expected a decimal number such as 21.7.");

    /// <summary>Reads text such as <c>-21.7</c> or <c>1e-3</c>. NaN, infinities and separators other than one point are refused.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out ExactNumber number)
    {
        number = default;
        text = text.Trim();
        if (text.Length > MaxDigits)
        {
            return false;
        }

        var exponent = 0;
        if (text.IndexOfAny('e', 'E') is >= 0 and var mark)
        {
            if (!int.TryParse(text[(mark + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent)
                || exponent is > MaxDigits or < -MaxDigits)
            {
                return false;
            }

            text = text[..mark];
        }

        var negative = text.StartsWith('-');
        text = negative || text.StartsWith('+') ? text[1..] : text;
        var point = text.IndexOf('.');
        var whole = point < 0 ? text : text[..point];
        var fraction = point < 0 ? [] : text[(point + 1)..];
        if (whole.Length + fraction.Length == 0 || whole.ContainsAnyExceptInRange('0', '9') || fraction.ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        Span<char> digits = stackalloc char[whole.Length + fraction.Length];
        whole.CopyTo(digits);
        fraction.CopyTo(digits[whole.Length..]);
        var units = ulong.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var small)
            ? small
            : BigInteger.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);
        number = new ExactNumber(negative ? -units : units, fraction.Length - exponent);
        return true;
    }

    /// <summary>Reads the same text from UTF-8.</summary>
    public static bool TryParse(ReadOnlySpan<byte> utf8, out ExactNumber number)
    {
        number = default;
        Span<char> text = stackalloc char[Math.Min(utf8.Length, MaxDigits)];
        return Encoding.UTF8.TryGetChars(utf8, text, out var length) && TryParse(text[..length], out number);
    }

    /// <summary>The same number.</summary>
    public static implicit operator ExactNumber(long value) => new(value, 0);

    /// <summary>The same number.</summary>
    public static implicit operator ExactNumber(decimal value) => Parse(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>The nearest decimal.</summary>
    public static explicit operator decimal(ExactNumber value) => decimal.Parse(value.ToString(), CultureInfo.InvariantCulture);

    /// <summary>The nearest double.</summary>
    public static explicit operator double(ExactNumber value) => double.Parse(value.ToString(), CultureInfo.InvariantCulture);

    /// <summary>Compares by value.</summary>
    public static bool operator <(ExactNumber left, ExactNumber right) => left.CompareTo(right) < 0;

    /// <summary>Compares by value.</summary>
    public static bool operator >(ExactNumber left, ExactNumber right) => left.CompareTo(right) > 0;

    /// <summary>Compares by value.</summary>
    public static bool operator <=(ExactNumber left, ExactNumber right) => left.CompareTo(right) <= 0;

    /// <summary>Compares by value.</summary>
    public static bool operator >=(ExactNumber left, ExactNumber right) => left.CompareTo(right) >= 0;

    /// <inheritdoc/>
    public int CompareTo(ExactNumber other) => Scale < other.Scale
        ? (Units * BigInteger.Pow(10, other.Scale - Scale)).CompareTo(other.Units)
        : Units.CompareTo(other.Units * BigInteger.Pow(10, Scale - other.Scale));

    /// <summary>Plain decimal text, with no exponent and no trailing zeros.</summary>
    public override string ToString()
    {
        var digits = BigInteger.Abs(Units).ToString(CultureInfo.InvariantCulture).PadLeft(Scale + 1, '0');
        var sign = Units.Sign < 0 ? "-" : "";
        return Scale == 0 ? sign + digits : string.Concat(sign, digits.AsSpan(..^Scale), ".", digits.AsSpan(^Scale..));
    }
}
