using System.Numerics;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Exact;

/// <summary>
/// How much of a sum of logarithms is published. In full it stands for the product of the inputs, which anyone can factor.
/// So a geometric mean gets fewer digits than it would take to number the sets of inputs that fit the other sums.
/// </summary>
internal sealed class LogPrecision
{
    private const int FewestDigits = 4;
    private const int MostRoundedDigits = 20;

    /// <summary>What the lane itself holds: 96 bits after the point.</summary>
    private const int LaneDigits = 29;

    /// <summary>Three digits short leaves about a thousand sets for each published figure.</summary>
    private const int DigitsHeldBack = 3;

    /// <summary>People give round numbers, however fine the grid.</summary>
    private const int PlausibleValues = 1000;

    /// <summary>Among this many, a product tells no more than a histogram would.</summary>
    private const int Crowd = 100;

    /// <summary>For 1, 2, 3... spare inputs. With more than are listed, the lane is published whole.</summary>
    private readonly List<int> _digits = [];

    public LogPrecision(Field field)
    {
        var values = (int)UInt128.Min(field.Grid.Span, PlausibleValues - 1) + 1;
        var sets = BigInteger.One;
        for (var spare = 1; spare < Crowd; spare++)
        {
            sets = sets * (values - 1 + spare) / spare;
            var digits = Digits.Count(sets) - 1 - DigitsHeldBack;
            if (digits >= LaneDigits)
            {
                break;
            }

            _digits.Add(Math.Clamp(digits, FewestDigits, MostRoundedDigits));
        }
    }

    /// <summary>The significant digits of the geometric mean, or null if the lane may be published whole.</summary>
    /// <param name="spare">The inputs left over when the coalition's are taken out and each sum has used one up.</param>
    public int? DigitsFor(int spare) => spare > _digits.Count ? null : _digits[Math.Max(spare, 1) - 1];

    /// <summary>The fewest spare inputs that get this precision.</summary>
    public int SpareFor(int? digits) => 1 + (digits is { } rounded ? _digits.IndexOf(rounded) : _digits.Count);

    /// <summary>The geometric mean of one input or more.</summary>
    public static ExactNumber Mean(Field field, Totals totals, int? digits)
    {
        var mean = FixedLog.Exp2(FixedLog.Log2(field.Grid.Min) + (totals[Term.Log(field)] / totals.Count), field.Grid.Decimals);
        return digits is { } kept ? Digits.Round(mean, kept) : mean;
    }

    /// <summary>The lane that inputs equal to the rounded mean would give. It depends on nothing that is not published.</summary>
    public static UInt128 RoundedLane(Field field, Totals totals, int digits)
    {
        if (totals.Count == 0)
        {
            return 0;
        }

        var mean = Mean(field, totals, digits);
        var inUnits = new ExactNumber(mean.Units, mean.Scale - field.Grid.Decimals);
        var log = FixedLog.Log2(inUnits.Units) - FixedLog.Log2(Powers.OfTen(inUnits.Scale)) - FixedLog.Log2(field.Grid.Min);
        return (UInt128)(BigInteger.Clamp(log, 0, Term.Log(field).Range) * totals.Count);
    }
}
