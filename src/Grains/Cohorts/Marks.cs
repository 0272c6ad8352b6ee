using BlindMean.Grains.Storage;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Cohorts;

/// <summary>
/// Which of a cohort's agents have done each step, as bitmaps, and whether it has closed. A mark is never taken back.
/// </summary>
[GenerateSerializer, Immutable, Alias("marks")]
public sealed record Marks(
    [property: Id(0)] bool IsClosed,
    [property: Id(1)] byte[] Joined,
    [property: Id(2)] byte[] Exchanged,
    [property: Id(3)] byte[] Masked,
    [property: Id(4)] byte[]? Released = null)
{
    internal static readonly Step[] Steps = Enum.GetValues<Step>();
    private static readonly byte[] Nobody = AgentSet.Of(CohortLayout.Size, []).Bitmap;

    internal static Marks None { get; } = new(false, Nobody, Nobody, Nobody);

    internal static IRecordFormat<Marks> Format { get; } = new BinaryFormat<Marks>(
        "marks",
        marks => [[marks.IsClosed ? (byte)1 : (byte)0], marks.Joined, marks.Exchanged, marks.Masked, .. marks.LaterParts],
        parts => new(parts[0][0] == 1, parts[1], parts[2], parts[3], parts.ElementAtOrDefault(4)),
        laterVersions: 5);

    private byte[][] LaterParts => this[Step.Released].Count > 0 ? [Released!] : [];

    /// <summary>By position in the cohort.</summary>
    public AgentSet this[Step step] => new(step switch
    {
        Step.Joined => Joined,
        Step.Exchanged => Exchanged,
        Step.Masked => Masked,
        Step.Released => Released ?? Nobody,
        _ => throw new ArgumentOutOfRangeException(nameof(step)),
    });

    /// <summary>Of two states of one cohort, the one that has all the other's marks.</summary>
    internal static Marks Later(Marks one, Marks other) => Steps.Sum(step => other[step].Count - one[step].Count) > 0 ? other : one;

    internal bool Accepts(Step step) => step != Step.Joined || !IsClosed;

    internal Marks With(IReadOnlyCollection<(Step Step, int Position)> additions)
    {
        return new Marks(IsClosed, Add(Step.Joined), Add(Step.Exchanged), Add(Step.Masked), Add(Step.Released));

        byte[] Add(Step step) =>
            this[step].With(additions.Where(mark => mark.Step == step && Accepts(step)).Select(mark => mark.Position)).Bitmap;
    }
}
