using System.Globalization;
using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>Equal spans of time that hold a table's readings, with at most one of each agent's in each.</summary>
public sealed record Periods(DateTimeOffset Start, long EverySeconds)
{
    private const int ShortestSeconds = 5;
    private const int SecondsInDay = 86_400;

    /// <summary>The number of the period that holds a time, from 1.</summary>
    public long NumberAt(DateTimeOffset time) => ((time - Start).Ticks / (EverySeconds * TimeSpan.TicksPerSecond)) + 1;

    /// <param name="everySeconds">The period, if the user gave it. Otherwise every time must lie on the table's own step.</param>
    /// <param name="start">The start of a period, if the user gave one.</param>
    /// <exception cref="RefusedException">The readings keep no step, or two of an agent's share a period.</exception>
    public static Periods Of(IReadOnlyList<Reading> readings, long? everySeconds = null, DateTimeOffset? start = null)
    {
        if (everySeconds < ShortestSeconds)
        {
            throw new RefusedException(FaultCode.InvalidOption, "every", "The period is too short.", $"Give {ShortestSeconds} or more.");
        }

        var first = readings.Min(reading => reading.At);
        var every = everySeconds ?? Step(readings, first);

        // Readings at about every quarter of an hour belong to the quarters of the clock that they were taken by.
        var anchor = start ?? (everySeconds is not null && SecondsInDay % every == 0 ? first - first.TimeOfDay : first);
        var length = every * TimeSpan.TicksPerSecond;
        var periods = new Periods(first.AddTicks(-((((first - anchor).Ticks % length) + length) % length)), every);
        periods.RequireOneEach(readings);
        return periods;
    }

    private static long Step(IReadOnlyList<Reading> readings, DateTimeOffset first)
    {
        var gaps = readings.GroupBy(reading => reading.Agent, reading => reading.At.UtcTicks)
            .Select(times => times.Order().ToList())
            .SelectMany(times => times.Skip(1).Zip(times, (later, earlier) => later - earlier))
            .Order().ToList();
        if (gaps.Count == 0)
        {
            throw Refusals.Ambiguous(
                Refusals.WholeFile, "No agent has two readings, so the table shows no period.", "Set the option every to it, in seconds.");
        }

        var step = gaps[0];
        var stray = readings.FirstOrDefault(reading => (reading.At - first).Ticks % step != 0);
        var usual = gaps[gaps.Count / 2];
        if (stray is null && step % TimeSpan.TicksPerSecond == 0 && step >= ShortestSeconds * TimeSpan.TicksPerSecond && usual < 4 * step)
        {
            return step / TimeSpan.TicksPerSecond;
        }

        var seconds = Math.Round(TimeSpan.FromTicks(usual).TotalSeconds, 1).ToString(CultureInfo.InvariantCulture);
        var days = Math.Abs(usual - TimeSpan.TicksPerDay) <= TimeSpan.TicksPerHour
            && readings.Any(reading => reading.At.Offset != first.Offset);
        throw Refusals.Ambiguous(
            (readings.FirstOrDefault(reading => (reading.At - first).Ticks % usual != 0) ?? stray)?.Place ?? Refusals.WholeFile,
            $"Readings are usually {seconds} seconds apart, but keep no one step of {ShortestSeconds} or more whole seconds.",
            days
                ? "A period cannot follow summer time. For daily readings, set the option timeZone to an offset or to UTC."
                : "Set the option every to the period in seconds. Each reading then counts in the period that holds its time.");
    }

    private void RequireOneEach(IReadOnlyList<Reading> readings)
    {
        var faults = new Faults();
        var places = new Dictionary<(string, long), string>();
        foreach (var reading in readings)
        {
            if (!places.TryAdd((reading.Agent, NumberAt(reading.At)), reading.Place))
            {
                faults.AddOrGiveUp(
                    FaultCode.DuplicateAgent,
                    reading.Place,
                    $"The agent has another reading in the same period, at {places[(reading.Agent, NumberAt(reading.At))]}.",
                    "Keep one, or change the periods with the option every or the option start.");
            }
        }

        faults.ThrowIfAny();
    }
}
