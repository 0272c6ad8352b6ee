using System.Numerics;

namespace BlindMean.Protocol.Consensus;

/// <summary>
/// The integers that gossip and linear iteration average. Averaging has no meaning modulo 2^k, so a lane's low sum bits are
/// taken as a plain integer v, and the agent starts from the estimate n·v, with guard bits below the point. The mean of the
/// estimates is then exactly Σv, whose low bits are the sum of the inputs. An estimate is its lanes in little-endian bytes.
/// </summary>
internal abstract class FixedPoint
{
    public static FixedPoint For(ConsensusNode node) => LaneBytes(node.AgentCount, node.SumBits.Span) switch
    {
        8 => new Lanes<long>(node, 8),
        16 => new Lanes<Int128>(node, 16),
        var bytes => new Lanes<BigInteger>(node, bytes),
    };

    /// <summary>The size of one lane of an estimate: room for the widest n·v, the guard bits and a sign.</summary>
    public static int LaneBytes(int agents, ReadOnlySpan<byte> sumBits) =>
        (Widest(sumBits) + BitLength(agents) + GuardBits(agents)) switch { < 64 => 8, < 128 => 16, _ => 32 };

    public static int Widest(ReadOnlySpan<byte> sumBits)
    {
        var widest = 0;
        foreach (var bits in sumBits)
        {
            widest = Math.Max(widest, bits);
        }

        return widest;
    }

    public abstract byte[] FirstEstimate(ReadOnlySpan<byte> masked);

    /// <summary>
    /// Adds (other − own) / divisor to the target. The quotient is rounded towards zero, so what one end of a link gains
    /// is exactly what the other end loses, and the sum of all estimates never changes.
    /// </summary>
    public abstract void AddFlow(Span<byte> target, ReadOnlySpan<byte> own, ReadOnlySpan<byte> other, int divisor);

    /// <summary>The nearest whole number in each lane.</summary>
    public abstract byte[] Round(ReadOnlySpan<byte> estimate);

    /// <summary>The ring element that holds the low sum bits of each rounded lane.</summary>
    public abstract byte[] ToTotal(ReadOnlySpan<byte> rounded);

    /// <summary>
    /// Enough that rounding cannot stall a run. Every nonzero flow lowers the sum of the squared estimates, so flows die out, and
    /// then neighbours differ by less than the divisor: at most the larger of their degrees. The degrees along a shortest path
    /// add up to at most 3n, so all estimates are within 6n steps of their mean, while it takes over 32n to round differently.
    /// </summary>
    private static int GuardBits(int agents) => BitLength(agents) + 6;

    private static int BitLength(int value) => int.Log2(value) + 1;

    private sealed class Lanes<T>(ConsensusNode node, int width) : FixedPoint
        where T : IBinaryInteger<T>
    {
        private readonly int _guardBits = GuardBits(node.AgentCount);
        private readonly int _count = node.Ring.LaneCount;

        public override byte[] FirstEstimate(ReadOnlySpan<byte> masked)
        {
            var estimate = new byte[_count * width];
            var scale = T.CreateChecked(node.AgentCount) << _guardBits;
            for (var lane = 0; lane < _count; lane++)
            {
                Write(estimate, lane, T.CreateChecked(LowBits(node.Ring.Read(masked, lane), lane)) * scale);
            }

            return estimate;
        }

        public override void AddFlow(Span<byte> target, ReadOnlySpan<byte> own, ReadOnlySpan<byte> other, int divisor)
        {
            var by = T.CreateChecked(divisor);
            for (var lane = 0; lane < _count; lane++)
            {
                Write(target, lane, Read(target, lane) + ((Read(other, lane) - Read(own, lane)) / by));
            }
        }

        public override byte[] Round(ReadOnlySpan<byte> estimate)
        {
            var rounded = new byte[estimate.Length];
            var half = T.One << (_guardBits - 1);
            for (var lane = 0; lane < _count; lane++)
            {
                Write(rounded, lane, (Read(estimate, lane) + half) >> _guardBits);
            }

            return rounded;
        }

        public override byte[] ToTotal(ReadOnlySpan<byte> rounded)
        {
            var total = node.Ring.Zero();
            for (var lane = 0; lane < _count; lane++)
            {
                node.Ring.Write(total, lane, LowBits(UInt128.CreateTruncating(Read(rounded, lane)), lane));
            }

            return total;
        }

        private UInt128 LowBits(UInt128 value, int lane) =>
            node.SumBits.Span[lane] is < 128 and var bits ? value & ((UInt128.One << bits) - 1) : value;

        private T Read(ReadOnlySpan<byte> estimate, int lane) => T.ReadLittleEndian(estimate.Slice(lane * width, width), isUnsigned: false);

        // No estimate is ever negative, and a BigInteger writes only the bytes that it needs.
        private void Write(Span<byte> estimate, int lane, T value)
        {
            var bytes = estimate.Slice(lane * width, width);
            _ = value.TryWriteLittleEndian(bytes, out var written);
            bytes[written..].Clear();
        }
    }
}
