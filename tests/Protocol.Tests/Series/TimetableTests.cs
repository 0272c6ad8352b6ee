using BlindMean.Contracts;
using BlindMean.Protocol.Series;

namespace BlindMean.Protocol.Tests.Series;

public class TimetableTests
{
    private static readonly DateTimeOffset Start = new(2030, 3, 31, 1, 0, 0, TimeSpan.FromHours(1));

    [Fact]
    public void Every_instant_lies_in_exactly_one_period()
    {
        var random = new Random(13);
        for (var trial = 0; trial < 1_000; trial++)
        {
            var periods = Every(random.Next(5, 100_000));
            var number = random.Next(1, 1_000_000);
            var (start, end) = (periods.StartOf(number), periods.EndOf(number));

            Assert.Equal(
                [number, number, number + 1],
                [periods.NumberAt(start), periods.NumberAt(end.AddTicks(-1)), periods.NumberAt(end)]);
            Assert.Equal([number, number + 1], [periods.FirstFrom(start), periods.FirstFrom(start.AddTicks(1))]);
        }
    }

    [Fact]
    public void A_change_of_clocks_moves_no_period()
    {
        var afterTheChange = new DateTimeOffset(2030, 3, 31, 3, 0, 0, TimeSpan.FromHours(2));

        Assert.Equal(5, Every(900).NumberAt(afterTheChange));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(int.MaxValue)]
    public void Times_outside_the_schedule_have_no_number(int seconds)
    {
        var periods = Every(seconds, Timetable.LongestSeconds);

        Assert.Null(periods.NumberAt(Start.AddTicks(-1)));
        Assert.Null(periods.NumberAt(DateTimeOffset.MaxValue));
        Assert.Equal(periods.Last + 1, periods.FirstFrom(DateTimeOffset.MaxValue));
        Assert.Equal(Timetable.LongestSeconds, (periods.CloseOf(periods.Last) - periods.EndOf(periods.Last)).TotalSeconds);
    }

    [Fact]
    public void The_grace_is_one_period_unless_given()
    {
        Assert.Equal(Start.AddMinutes(30), Every(900).CloseOf(1));
        Assert.Equal(Start.AddMinutes(15), Every(900, grace: 0).CloseOf(1));
    }

    [Fact]
    public void One_refusal_lists_the_faults_of_the_series_and_of_its_sessions()
    {
        var spec = new SeriesSpec
        {
            Graph = new GraphSpec { Agents = ["a", "b"] },
            Fields = new Dictionary<string, FieldSpec> { ["load"] = new() { Min = 0, Max = 1 } },
            Deadline = Start,
            KeepSeconds = 0,
            Schedule = new Schedule { Start = DateTimeOffset.MaxValue, EverySeconds = 4, GraceSeconds = -1 },
        };

        var refusal = Assert.Throws<RefusedException>(() => SeriesPlan.From(spec, stored: null, Limits.Default));

        Assert.Equal(
            ["deadline", "graph.agents", "keepSeconds", "schedule.everySeconds", "schedule.graceSeconds", "schedule.start"],
            refusal.Faults.Select(fault => fault.Place).Order(StringComparer.Ordinal));
    }

    private static Timetable Every(int seconds, long? grace = null) =>
        new(new Schedule { Start = Start, EverySeconds = seconds, GraceSeconds = grace });
}
