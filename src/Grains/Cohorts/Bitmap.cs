using System.Numerics;

namespace BlindMean.Grains.Cohorts;

/// <summary>A set of agents as bytes: index i is bit i % 8 of byte i / 8.</summary>
public static class Bitmap
{
    public static byte[] Empty(int size) => new byte[(size + 7) / 8];

    public static bool Has(this byte[] bits, int index) => index / 8 < bits.Length && (bits[index / 8] & (1 << (index % 8))) != 0;

    public static void Set(this byte[] bits, int index) => bits[index / 8] |= (byte)(1 << (index % 8));

    public static byte[] Of(int size, IEnumerable<int> members)
    {
        var bits = Empty(size);
        foreach (var member in members)
        {
            bits.Set(member);
        }

        return bits;
    }

    /// <summary>The members below <paramref name="size"/>.</summary>
    public static int CountBelow(this byte[] bits, int size)
    {
        var count = 0;
        for (var i = 0; i < bits.Length && 8 * i < size; i++)
        {
            count += BitOperations.PopCount(bits[i] & ((1u << Math.Min(8, size - (8 * i))) - 1));
        }

        return count;
    }

    /// <summary>In ascending order.</summary>
    public static IEnumerable<int> Members(this byte[] bits) => Enumerable.Range(0, 8 * bits.Length).Where(bits.Has);
}
