using System.Numerics;
using System.Runtime.InteropServices;

namespace BlindMean.Protocol.Fields;

/// <summary>
/// The quick case of <see cref="Rounding.TryRound(double, int, out Rounded)"/>, for several positions of a vector at a time. It leaves
/// to that method every number that is near a tie, at or past a bound, or not finite.
/// </summary>
internal static class VectorRounding
{
    private const long Exact = 1_000_000_000_000_000;

    /// <summary>Writes the steps of as many leading numbers as it can be sure of.</summary>
    /// <returns>How many those are, and whether any of them was rounded, or is not zero.</returns>
    public static (int Count, bool AnyRounded, bool AnyNotZero) Leading(Grid grid, ReadOnlySpan<double> numbers, Span<long> steps)
    {
        if (grid.Min <= -Exact || grid.Max >= Exact)
        {
            return default;
        }

        var blocks = MemoryMarshal.Cast<double, Vector<double>>(numbers);
        var into = MemoryMarshal.Cast<long, Vector<long>>(steps);
        var (min, max) = (Vector.Create((double)grid.Min), Vector.Create((double)grid.Max));
        var scale = Vector.Create(Rounding.ScaleOf(grid.Decimals));
        var (at, anyRounded, anyNotZero) = (0, false, false);
        for (; at < blocks.Length; at++)
        {
            var scaled = blocks[at] * scale;
            var nearest = Vector.Round(scaled);
            var isSure = Vector.LessThan(Vector.Abs(scaled - nearest), Vector.Create(0.5) - (Vector.Abs(scaled) * Rounding.Doubt));
            if (!Vector.AllWhereAllBitsSet(isSure & Vector.GreaterThan(nearest, min) & Vector.LessThan(nearest, max)))
            {
                break;
            }

            into[at] = Vector.ConvertToInt64Native(nearest - min);
            anyRounded = anyRounded || nearest / scale != blocks[at];
            anyNotZero |= nearest != Vector<double>.Zero;
        }

        return (at * Vector<double>.Count, anyRounded, anyNotZero);
    }
}
