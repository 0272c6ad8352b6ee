using System.Numerics;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release.Exact;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Release;

/// <summary>
/// What happens to a session's total: how much room its lanes need, how it is checked, what of it is published, and
/// what that discloses. Each kind of release has a folder here, and <see cref="For"/> is the one place that chooses.
/// </summary>
public abstract class ReleasePlan
{
    private protected ReleasePlan(Layout layout) => Layout = layout;

    /// <summary>Each release makes its own, because lane widths and sum bits follow from the room that it asks for.</summary>
    internal Layout Layout { get; }

    /// <summary>
    /// The fewest members by which two rosters must differ, if at all, for the difference of their results to expose none of them.
    /// Zero for a release that withstands subtraction by itself.
    /// </summary>
    public virtual int FewestToSubtract => 0;

    /// <summary>
    /// False when the total proves that some participant did not follow the protocol. True proves nothing: a dishonest
    /// input can hide in a total that honest ones could have made.
    /// </summary>
    /// <param name="count">The inputs included. The other agents contributed zero.</param>
    public abstract bool IsPossible(byte[] total, int count);

    /// <param name="total">One that <see cref="IsPossible"/>, or what <see cref="Publication.Redact"/> left of one.</param>
    /// <param name="count">The inputs included.</param>
    /// <param name="leftOut">The participants who were on the roster at the close, and are not included. Only margins need it.</param>
    public abstract Publication Publish(byte[] total, int count, int leftOut = 0);

    /// <summary>Whether this participant or helper must call <see cref="AddNoise"/> on its masked value.</summary>
    public virtual bool AddsNoise(int agent) => false;

    /// <summary>Adds one agent's part of the noise. The same seed adds the same again.</summary>
    /// <param name="joined">The participants on the roster at the close.</param>
    public virtual void AddNoise(Span<byte> element, NoiseSeed seed, int joined) =>
        throw new NotSupportedException("This release has no noise.");

    /// <summary>What a lane's inputs are multiplied by.</summary>
    public virtual BigInteger ScaleOf(int lane) => BigInteger.One;

    /// <summary>What the session may disclose, while it has no total.</summary>
    /// <param name="included">The inputs that count, from the close on.</param>
    public abstract Disclosure Disclose(int? included = null);

    /// <summary>The release that a spec asks for, or null after adding faults.</summary>
    internal static ReleasePlan? For(Field[] fields, ReleaseSpec spec, Limits limits, Faults faults) =>
        spec.Noise is null ? ExactRelease.Compile(fields, spec, limits, faults) : NoisyRelease.Compile(fields, spec, limits, faults);

    /// <summary>Multiplies each lane of an encoded input by its <see cref="ScaleOf"/>.</summary>
    internal virtual void Scale(Span<byte> input)
    {
    }
}
