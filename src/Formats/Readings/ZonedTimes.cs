using BlindMean.Protocol;
using NodaTime;
using NodaTime.TimeZones;

namespace BlindMean.Formats;

/// <summary>Turns what the clocks showed into instants, minding the hour that a zone skips in spring and repeats in autumn.</summary>
internal sealed class ZonedTimes(TimeColumn column, TimeSettings settings, Faults faults)
{
    private const string FixedOffset = "If the clock ignores summer time, set the option timeZone to its offset, such as +01:00.";

    private readonly Dictionary<int, DateTimeOffset> _byRow = [];

    /// <summary>Each row's instant. A row that has none has added a fault.</summary>
    public Dictionary<int, DateTimeOffset> Of(List<LocalTime> times, ICollection<string> notes)
    {
        foreach (var time in times.Where(time => time.Offset is not null))
        {
            _byRow[time.Row] = new DateTimeOffset(time.Shown, time.Offset!.Value);
        }

        if (times.Find(time => time.Offset is null) is not { } first)
        {
            return _byRow;
        }

        if (settings.Zone is not { } zone)
        {
            var message = first.ZoneName is null ? "The time has no UTC offset." : "The time's zone is only abbreviated.";
            faults.Add(FaultCode.AmbiguousFile, column.Place(first.Row), message, TimeSettings.SetZone);
            return _byRow;
        }

        notes.Add($"Times without an offset were read in the zone {zone.Id}.");
        foreach (var source in times.Where(time => time.Offset is null).GroupBy(time => time.Source))
        {
            Place([.. source], zone);
        }

        return _byRow;
    }

    private static ZoneLocalMapping Map(LocalTime time, DateTimeZone zone) => zone.MapLocal(LocalDateTime.FromDateTime(time.Shown));

    private void Place(List<LocalTime> times, DateTimeZone zone)
    {
        var repeated = new List<LocalTime>();
        foreach (var time in times)
        {
            var mapping = Map(time, zone);
            if (mapping.Count == 0)
            {
                Fault(time, $"The clocks in {zone.Id} skipped this time.", $"Correct it. {FixedOffset}");
            }
            else if (time.ZoneName is not null && zone.MinOffset != zone.MaxOffset)
            {
                PlaceByName(time, mapping);
            }
            else if (mapping.Count == 1)
            {
                _byRow[time.Row] = mapping.First().ToDateTimeOffset();
            }
            else
            {
                repeated.Add(time);
            }
        }

        // Exports list the newest row first as often as last.
        var direction = times[^1].Shown < times[0].Shown && times.Count > repeated.Count ? -1 : 1;
        foreach (var night in repeated.GroupBy(time => Map(time, zone).LateInterval.Start))
        {
            PlaceRepeated([.. direction < 0 ? night.Reverse() : night], zone);
        }
    }

    private void PlaceByName(LocalTime time, ZoneLocalMapping mapping)
    {
        var name = time.ZoneName switch { "MEZ" => "CET", "MESZ" => "CEST", var other => other };
        if (mapping.EarlyInterval.Name == name || mapping.LateInterval.Name == name)
        {
            _byRow[time.Row] = (mapping.EarlyInterval.Name == name ? mapping.First() : mapping.Last()).ToDateTimeOffset();
            return;
        }

        var message = $"The time's zone is not {mapping.EarlyInterval.Name}, which {mapping.Zone.Id} kept then.";
        Fault(time, message, $"Check the zone. {FixedOffset}");
    }

    /// <summary>Rows in the order of time step back once, where the clocks did. Any other order proves nothing.</summary>
    private void PlaceRepeated(List<LocalTime> times, DateTimeZone zone)
    {
        var steps = Enumerable.Range(1, times.Count - 1).Where(at => times[at].Shown <= times[at - 1].Shown).ToList();
        var areDistinct = times.DistinctBy(time => time.Shown).Count() == times.Count;
        int? secondFrom = (steps, settings.SecondPass) switch
        {
            (_, { } second) when areDistinct && steps.Count != 1 => second ? 0 : times.Count,
            ([var step], _) => step,
            _ => null,
        };
        if (secondFrom is null)
        {
            var fix = areDistinct ? "Set the option repeatedHour to first or second." : "Put the rows in the order taken, or add offsets.";
            var message = $"The clocks in {zone.Id} showed this time twice, and the order of the rows does not tell which is meant.";
            faults.AddOrGiveUp(FaultCode.AmbiguousFile, column.Place(times[0].Row), message, $"{fix} {FixedOffset}");
            return;
        }

        foreach (var (at, time) in times.Index())
        {
            _byRow[time.Row] = (at < secondFrom ? Map(time, zone).First() : Map(time, zone).Last()).ToDateTimeOffset();
        }
    }

    private void Fault(LocalTime time, string message, string fix) =>
        faults.AddOrGiveUp(FaultCode.UnreadableTime, column.Place(time.Row), message, fix);
}
