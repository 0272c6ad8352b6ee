using BlindMean.Formats;

namespace BlindMean.Api.Requests;

/// <summary>How to read the times of an uploaded table, where its content leaves a doubt.</summary>
internal readonly record struct TimeQuery(string? TimeColumn, string? TimeZone, string? DateOrder, string? RepeatedHour, string? Layout)
{
    public static string[] Names { get; } = ["timeColumn", "timeZone", "dateOrder", "repeatedHour", "layout"];

    public TimeOptions ToOptions() =>
        new() { TimeColumn = TimeColumn, TimeZone = TimeZone, DateOrder = DateOrder, RepeatedHour = RepeatedHour, Layout = Layout };
}
