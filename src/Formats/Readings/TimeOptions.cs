namespace BlindMean.Formats;

/// <summary>Settles what a table of readings leaves open about its times. Null or empty means "detect it".</summary>
public sealed record TimeOptions
{
    /// <summary>The header of the column of times, or its number from 1.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The zone of times that have no offset: a name such as Europe/Berlin, UTC, or an offset such as +01:00.</summary>
    public string? TimeZone { get; init; }

    /// <summary>dmy, mdy or ymd: the order of day, month and year in a date such as 01/03/12.</summary>
    public string? DateOrder { get; init; }

    /// <summary>first or second: which is meant by a time that the clocks showed twice, if the order of the rows does not tell.</summary>
    public string? RepeatedHour { get; init; }

    /// <summary>long (a row for each reading) or wide (a column for each agent).</summary>
    public string? Layout { get; init; }
}
