using System.Globalization;
using BlindMean.Contracts;

namespace BlindMean.Protocol.Series;

/// <summary>The arithmetic of a schedule. Periods are equal spans of UTC, so no time zone or change of clocks moves one.</summary>
public sealed class Timetable
{
    public const int ShortestSeconds = 5;

    /// <summary>Two hundred years: the longest grace, and the longest that a session is kept.</summary>
    public const long LongestSeconds = 200L * 366 * 24 * 3600;

    /// <summary>How far a meter's clock may run ahead of the service's.</summary>
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    private readonly TimeSpan _every;
    private readonly TimeSpan _grace;

    /// <param name="schedule">One in which <see cref="Check"/> finds no fault.</param>
    public Timetable(Schedule schedule)
    {
        var grace = schedule.GraceSeconds ?? schedule.EverySeconds;
        Schedule = schedule with { Start = schedule.Start.ToUniversalTime(), GraceSeconds = grace };
        _every = TimeSpan.FromSeconds(schedule.EverySeconds);
        _grace = TimeSpan.FromSeconds(grace);
        Last = (int)Math.Min(int.MaxValue - 1, (DateTimeOffset.MaxValue - Schedule.Start - _grace).Ticks / _every.Ticks);
    }

    /// <summary>In UTC, with its default filled in.</summary>
    public Schedule Schedule { get; }

    /// <summary>The highest number, where the integers or the calendar run out.</summary>
    public int Last { get; }

    public static void Check(Schedule schedule, Faults faults)
    {
        if (schedule.EverySeconds < ShortestSeconds)
        {
            faults.Add(FaultCode.InvalidSchedule, "schedule.everySeconds", "The period is too short.", $"Give {ShortestSeconds} or more.");
        }

        if (schedule.GraceSeconds is < 0 or > LongestSeconds)
        {
            faults.Add(
                FaultCode.InvalidSchedule, "schedule.graceSeconds", "It is out of range.", $"Give 0 to {LongestSeconds} (200 years).");
        }

        if (schedule.Start.UtcDateTime.Year is < 1800 or > 9000)
        {
            faults.Add(FaultCode.InvalidSchedule, "schedule.start", "The year is out of range.", "Give a time from 1800 to 9000.");
        }
    }

    /// <summary>A time for a message or a table: ISO 8601 in UTC, with no more digits than it has.</summary>
    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>The period that holds this time. Null before the first, and after the last.</summary>
    public int? NumberAt(DateTimeOffset time)
    {
        var number = ((time - Schedule.Start).Ticks / _every.Ticks) + 1;
        return time >= Schedule.Start && number <= Last ? (int)number : null;
    }

    /// <summary>The first period that begins at this time or later; one past <see cref="Last"/> if none does.</summary>
    public int FirstFrom(DateTimeOffset time) => time <= Schedule.Start ? 1 : (NumberAt(time.AddTicks(-1)) ?? Last) + 1;

    public DateTimeOffset StartOf(int number) => Schedule.Start.AddTicks((number - 1L) * _every.Ticks);

    /// <summary>The first instant of the next period.</summary>
    public DateTimeOffset EndOf(int number) => StartOf(number) + _every;

    /// <summary>The deadline of its session.</summary>
    public DateTimeOffset CloseOf(int number) => EndOf(number) + _grace;

    /// <summary>A period takes readings from a little before its start, so that a meter whose clock runs fast loses nothing.</summary>
    public bool IsTooEarly(int number, DateTimeOffset now) => now < StartOf(number) - (_every < ClockSkew ? _every : ClockSkew);

    /// <exception cref="RefusedException"><c>too-early</c> or <c>inputs-closed</c>.</exception>
    public void CheckTakesReadings(int number, DateTimeOffset now)
    {
        if (IsTooEarly(number, now))
        {
            throw SeriesRefusals.TooEarly("session", number, this);
        }

        if (now >= CloseOf(number))
        {
            throw SeriesRefusals.PeriodClosed(number, this);
        }
    }
}
