using System.Numerics;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>Writes a noisy figure down to the second digit of its margin. Further digits would be noise alone.</summary>
internal sealed class Precision
{
    private readonly int _scale;
    private readonly double _unit;
    private readonly BigInteger _origin;
    private readonly double _originFraction;

    /// <param name="margin">In units of 10^−<paramref name="decimals"/>, as the rest is.</param>
    /// <param name="origin">What values are measured from. It may have more digits than a double holds.</param>
    public Precision(double margin, int decimals, BigInteger origin)
    {
        var place = margin > 0 ? (int)Math.Floor(Math.Log10(margin)) - 1 : 0;
        (_scale, _unit) = (decimals - place, Math.Pow(10, place));
        var (whole, rest) = BigInteger.DivRem(origin * Powers.OfTen(Math.Max(-place, 0)), Powers.OfTen(Math.Max(place, 0)));
        (_origin, _originFraction) = (whole, (double)rest / _unit);

        // A margin of 200 must not become 201 for the last bit of a double.
        Margin = new ExactNumber(new BigInteger(Math.Ceiling((10 * margin / _unit) - 1e-9)), _scale + 1);
    }

    /// <summary>Three digits, rounded up.</summary>
    public ExactNumber Margin { get; }

    public ExactNumber Round(double value) => new(_origin + new BigInteger(Math.Round(_originFraction + (value / _unit))), _scale);
}
