using BlindMean.Grains.Cohorts;
using BlindMean.Protocol.Forms;

namespace BlindMean.Service.Tests.Scheduling;

public sealed class SessionMarksTests
{
    [Fact]
    public void A_late_message_from_a_cohort_takes_no_mark_back()
    {
        var earlier = Marks.None.With([(Step.Joined, 3)]);
        var all = new SessionMarks(cohorts: 3);

        all.Add(2, earlier.With([(Step.Joined, 511), (Step.Masked, 3)]));
        all.Add(2, earlier);
        all.Add(0, earlier);

        Assert.Equal([3, 1027, 1535], all.Facts[Step.Joined].Members);
        Assert.Equal([1027], all.Facts[Step.Masked].Members);
        Assert.Equal([0, 1, 1, 2, 2, 3], new[] { 3, 4, 1027, 1028, 1535, 1536 }.Select(all.Facts[Step.Joined].CountBelow));
    }

    [Fact]
    public void Hearing_from_one_cohort_of_a_million_agents_copies_no_other_cohorts_marks()
    {
        var all = new SessionMarks(CohortLayout.CountFor(1_000_000));
        var marks = Marks.None.With([(Step.Joined, 0)]);

        var least = Enumerable.Range(0, 4).Min(cohort =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            all.Add(cohort, marks);
            Assert.Equal(cohort + 1, all.Facts[Step.Joined].Count);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });

        Assert.InRange(least, 0, 10_000);
    }
}
