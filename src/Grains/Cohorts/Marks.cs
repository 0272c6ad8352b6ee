using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Cohorts;

/// <summary>Which of a cohort's agents have done each step, as bitmaps, and whether it has closed.</summary>
[GenerateSerializer, Immutable, Alias("marks")]
public sealed record Marks(
    [property: Id(0)] bool IsClosed, [property: Id(1)] byte[] Joined, [property: Id(2)] byte[] Exchanged, [property: Id(3)] byte[] Masked)
{
    internal static Marks None { get; } = new(
        false, Bitmap.Empty(CohortLayout.Size), Bitmap.Empty(CohortLayout.Size), Bitmap.Empty(CohortLayout.Size));

    internal static IRecordFormat<Marks> Format { get; } = new BinaryFormat<Marks>(
        "marks",
        marks => [[marks.IsClosed ? (byte)1 : (byte)0], marks.Joined, marks.Exchanged, marks.Masked],
        parts => new(parts[0][0] == 1, parts[1], parts[2], parts[3]));

    public byte[] this[Step step] => step switch { Step.Joined => Joined, Step.Exchanged => Exchanged, _ => Masked };

    internal bool Accepts(Step step) => step != Step.Joined || !IsClosed;

    internal Marks With(IEnumerable<(Step Step, int Position)> additions)
    {
        var marks = new Marks(IsClosed, [.. Joined], [.. Exchanged], [.. Masked]);
        foreach (var (step, position) in additions.Where(addition => Accepts(addition.Step)))
        {
            marks[step].Set(position);
        }

        return marks;
    }
}
