using System.Numerics;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// Publishes each sum plus discrete Gaussian noise, which agents add to their masked values. So the exact total never exists,
/// and all that follows from the noisy one keeps its differential privacy. docs/noise.md states the guarantee.
/// </summary>
internal sealed class NoisyRelease : ReleasePlan
{
    private readonly Lazy<Disclosure> _disclosure;

    private NoisyRelease(Layout layout, ReleaseSpec spec, ExactNumber rho, Calibration calibration)
        : base(layout)
    {
        (Spec, Rho, Calibration) = (spec, rho, calibration);
        Split = spec.Form.SplitNoise(spec);
        _disclosure = new(() => NoisyDisclosure.Of(this));
    }

    public ReleaseSpec Spec { get; }

    public ExactNumber Rho { get; }

    public Calibration Calibration { get; }

    public NoiseSplit Split { get; }

    /// <summary>The noise protects a group of any size, so this only keeps figures of next to nobody out of the result.</summary>
    public int MinGroup => Spec.MinGroup ?? ReleaseSpec.FewestInputs;

    public override int FewestToSubtract => LossRules.IsWeak(Spec.Noise!) ? ReleaseSpec.FewestInputs : 0;

    public static NoisyRelease? Compile(Field[] fields, ReleaseSpec spec, Limits limits, Faults faults)
    {
        if (spec.MinGroup < ReleaseSpec.FewestInputs)
        {
            faults.Add(
                FaultCode.InvalidMinGroup, "minGroup", $"It is below {ReleaseSpec.FewestInputs}.", "Raise it, or leave it out.");
        }

        // The noise of each sum depends on how many there are, so they are first laid out without it.
        var split = spec.Form.SplitNoise(spec);
        var isSound = LossRules.Check(spec.Noise!, "noise", faults) & split.Check(faults);
        if (Layout.Of(fields, spec.AgentCount, (_, range) => range * spec.AgentCount, limits, faults) is not { } exact || !isSound)
        {
            return null;
        }

        var rho = Accounting.RhoOf(spec.Noise!);
        var calibration = new Calibration(exact.Blocks.Select(block => block.Sum), rho, split, spec);
        var layout = Layout.Of(fields, spec.AgentCount, Room, limits, faults);
        return layout is null ? null : new NoisyRelease(layout, spec, rho, calibration);

        BigInteger Room(Sum sum, BigInteger range) => calibration[sum].Highest(range, spec.AgentCount) + calibration[sum].HeadRoom;
    }

    public override bool AddsNoise(int agent) => Split.Adds(agent);

    public override void AddNoise(Span<byte> element, NoiseSeed seed, int joined)
    {
        using var bits = new RandomBits(seed);
        var ring = Layout.Ring;
        foreach (var block in Layout.Blocks.Where(block => block.Range > 0))
        {
            var gaussian = new DiscreteGaussian(Calibration[block.Sum].Part(Split.Parts(joined)), 1);
            for (int lane = block.Start, end = lane + block.Length; lane < end; lane++)
            {
                ring.Write(element, lane, ring.Read(element, lane) + UInt128.CreateTruncating(gaussian.Draw(bits)));
            }
        }
    }

    public override BigInteger ScaleOf(int lane) => BigInteger.One << Calibration[Layout.BlockAt(lane).Sum].Shift;

    public override bool IsPossible(byte[] total, int count) =>
        total.Length == Layout.Ring.ByteLength && count >= 0 && count <= Spec.AgentCount
        && Layout.Blocks.All(block => new NoisyLanes(this, block, total).CouldComeFrom(count));

    public override Publication Publish(byte[] total, int count, int leftOut = 0) => new NoisyPublication(this, total, count, leftOut);

    public override Disclosure Disclose(int? included = null) => _disclosure.Value;

    /// <summary>The standard deviation of a sum's noise in the total, in steps.</summary>
    public double DeviationOf(Sum sum, int included, int joined)
    {
        var noise = Calibration[sum];
        return Math.ScaleB(Math.Sqrt((double)(noise.Part(Split.Parts(joined)) * Split.Adders(included))), -noise.Shift);
    }

    internal override void Scale(Span<byte> input)
    {
        foreach (var block in Layout.Blocks)
        {
            var shift = Calibration[block.Sum].Shift;
            for (int lane = block.Start, end = lane + block.Length; shift > 0 && lane < end; lane++)
            {
                Layout.Ring.Write(input, lane, Layout.Ring.Read(input, lane) << shift);
            }
        }
    }
}
