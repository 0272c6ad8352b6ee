using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// Reads one block of a noisy total. Noise can carry a sum below zero, where it wraps round. Gossip and linear iteration keep
/// only the sum bits, so a lane is read from those, raised by the head-room to where nothing wraps.
/// </summary>
internal sealed class NoisyLanes(NoisyRelease release, Block block, byte[] total)
{
    private readonly Calibration.Noise _noise = release.Calibration[block.Sum];
    private readonly UInt128 _headRoom = (UInt128)release.Calibration[block.Sum].HeadRoom;
    private readonly UInt128 _sumBits = LowBits((int)UInt128.Log2(block.Room) + 1);

    /// <summary>The noisy sum, in steps.</summary>
    public double At(int position)
    {
        var raised = Raised(position);
        return Math.ScaleB(raised >= _headRoom ? (double)(raised - _headRoom) : -(double)(_headRoom - raised), -_noise.Shift);
    }

    /// <summary>Whether so many honest inputs and their noise could give these lanes.</summary>
    public bool CouldComeFrom(int inputs)
    {
        var highest = (UInt128)_noise.Highest(block.Range, inputs) + _headRoom;
        var higherBits = LowBits(release.Layout.Ring.BitsOf(block.Start)) & ~_sumBits;
        for (var position = 0; position < block.Length; position++)
        {
            // Above the sum bits, only a negative sum has any bit set, and then all of them.
            var (raised, higher) = (Raised(position), Lane(position) & higherBits);
            if (raised > highest || (higher != 0 && (higher != higherBits || raised >= _headRoom)))
            {
                return false;
            }
        }

        return true;
    }

    private static UInt128 LowBits(int count) => UInt128.MaxValue >> (128 - count);

    private UInt128 Lane(int position) => release.Layout.Ring.Read(total, block.Start + position);

    private UInt128 Raised(int position) => (Lane(position) + _headRoom) & _sumBits;
}
