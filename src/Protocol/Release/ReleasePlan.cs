using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release.Exact;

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
    public abstract Publication Publish(byte[] total, int count);

    /// <summary>What the session may disclose, while it has no total.</summary>
    /// <param name="included">The inputs that count, from the close on.</param>
    public abstract Disclosure Disclose(int? included = null);

    /// <summary>The release that a spec asks for, or null after adding faults.</summary>
    internal static ReleasePlan? For(Field[] fields, ReleaseSpec spec, Limits limits, Faults faults) =>
        ExactRelease.Compile(fields, spec, limits, faults);
}
