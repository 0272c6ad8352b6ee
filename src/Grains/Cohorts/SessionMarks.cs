using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Cohorts;

/// <summary>The marks of a session's cohorts, end to end. Adding one cohort's costs the same however many there are.</summary>
internal sealed class SessionMarks(int cohorts)
{
    private const int BytesOfACohort = CohortLayout.Size / 8;

    /// <summary>A view, which follows later additions.</summary>
    public Facts Facts { get; } = new(Marks.Steps.ToDictionary(step => step, _ => new AgentSet(new byte[cohorts * BytesOfACohort])));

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
        foreach (var step in Marks.Steps)
        {
            var known = Facts[step].Bitmap.AsSpan(cohort * BytesOfACohort);
            var added = marks[step].Bitmap;
            for (var at = 0; at < added.Length; at++)
            {
                known[at] |= added[at];
            }
        }
    }
}
