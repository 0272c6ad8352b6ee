using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Cohorts;

/// <summary>The marks of a session's cohorts, end to end. Adding one cohort's costs the same however many there are.</summary>
internal sealed class SessionMarks(int cohorts)
{
    private const int BytesOfACohort = CohortLayout.Size / 8;

    private readonly Dictionary<Step, byte[]> _bitmaps = Marks.Steps.ToDictionary(step => step, _ => new byte[cohorts * BytesOfACohort]);

    /// <summary>Not a copy, so it holds only until the next addition.</summary>
    public Facts Facts => new(_bitmaps.ToDictionary(step => step.Key, step => new AgentSet(step.Value)));

    public static Facts Join(Marks[] cohorts)
    {
        var all = new SessionMarks(cohorts.Length);
        foreach (var (cohort, marks) in cohorts.Index())
        {
            all.Add(cohort, marks);
        }

        return all.Facts;
    }

    /// <summary>No mark is ever taken back, so a cohort's states may come in any order.</summary>
    public void Add(int cohort, Marks marks)
    {
        foreach (var (step, bitmap) in _bitmaps)
        {
            var known = bitmap.AsSpan(cohort * BytesOfACohort);
            var added = marks[step].Bitmap;
            for (var at = 0; at < added.Length; at++)
            {
                known[at] |= added[at];
            }
        }
    }
}
