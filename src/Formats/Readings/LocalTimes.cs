using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>What the clocks showed at a row's time.</summary>
/// <param name="Source">The rows with the same source, such as one agent's, follow one clock.</param>
internal sealed record LocalTime(int Row, string Source, DateTime Shown, TimeSpan? Offset, string? ZoneName);

/// <summary>Reads a column of times by what all its cells prove together about the order of day and month.</summary>
internal static class LocalTimes
{
    private const string SetOrder = "Set the option dateOrder to dmy (day first), mdy (month first) or ymd (year first).";

    /// <summary>The rows that can be read. Each of the others adds a fault.</summary>
    public static List<LocalTime> Read(
        List<(int Row, string Source, string Text)> cells, TimeColumn column, DateOrder? chosen, Faults faults, ICollection<string> notes)
    {
        var distinct = cells.DistinctBy(cell => cell.Text).ToList();
        var numbers = new NumericTimes(distinct.Select(cell => cell.Text));
        var written = distinct.ToDictionary(
            cell => cell.Text, cell => NumericTimes.Number(cell.Text) is null ? WrittenTime.Read(cell.Text) : numbers.Read(cell.Text));
        var dates = distinct.Where(cell => written[cell.Text] is not null).Select(cell => (cell.Row, written[cell.Text]!)).ToList();
        var order = chosen ?? Proven(dates, column, faults, notes);
        if (numbers.Meanings.Count > 0)
        {
            notes.Add($"Numbers in the column of times were read as {string.Join(" and ", numbers.Meanings)}.");
        }

        var times = new List<LocalTime>(cells.Count);
        foreach (var (row, source, text) in cells)
        {
            if (written[text] is { } time && time.Local(order) is { } shown)
            {
                times.Add(new LocalTime(row, source, shown, time.Offset, time.ZoneName));
                continue;
            }

            var (message, fix) = Describe(text, written[text], order);
            faults.AddOrGiveUp(FaultCode.UnreadableTime, column.Place(row), message, fix);
        }

        return times;
    }

    /// <summary>The order in which most dates exist. If another does as well and gives other days, the user must choose.</summary>
    private static DateOrder Proven(List<(int Row, WrittenTime Time)> dates, TimeColumn column, Faults faults, ICollection<string> notes)
    {
        var open = dates.FindAll(date => date.Time.Orders.Length > 1);
        if (open.Count == 0)
        {
            return DateOrder.Ymd;
        }

        var best = Enum.GetValues<DateOrder>()
            .GroupBy(order => open.Count(date => date.Time.Local(order) is not null))
            .MaxBy(orders => orders.Key)!.ToList();
        var doubtful = open.FindIndex(date => best.DistinctBy(date.Time.Local).Count() > 1);
        if (doubtful >= 0)
        {
            var message = "The date could be read with its day or its month first, and no other date tells which.";
            faults.Add(FaultCode.AmbiguousFile, column.Place(open[doubtful].Row), message, SetOrder);
        }
        else if (open.Count < dates.Count
            && open.All(date => date.Time.Local(DateOrder.Dmy) is null || date.Time.Local(DateOrder.Mdy) is null)
            && dates.Except(open).All(date => date.Time.Date[2] <= 12))
        {
            // A spreadsheet that expects the other order converts the days up to the 12th, wrongly, and leaves the rest as text.
            var message = "Only the days after the 12th are written so. A spreadsheet may have swapped day and month in the others.";
            faults.Add(FaultCode.AmbiguousFile, column.Place(open[0].Row), message, $"Check those dates. If they are right: {SetOrder}");
        }
        else
        {
            notes.Add($"Dates were read as {Words(best[0])}.");
        }

        return best[0];
    }

    private static string Words(DateOrder order) => order switch
    {
        DateOrder.Dmy => "day, month, year",
        DateOrder.Mdy => "month, day, year",
        _ => "year, month, day",
    };

    /// <summary>Without the cell's content, which is an input if the wrong column was chosen.</summary>
    private static (string Message, string Fix) Describe(string text, WrittenTime? time, DateOrder order) => time switch
    {
        { Orders.Length: > 1 } => ($"There is no such day, read as {Words(order)}.", "Correct it, or set the option dateOrder."),
        not null => ("There is no such day between 1900 and 2199.", "Correct it."),
        _ when text.Length == 0 => ("The time is missing.", "Fill it in, or delete the row."),
        _ when WrittenTime.IsClock(text) => ("The time has no date.", "Add the date, in this column or in one beside it."),
        _ when new Cell(text).IsNumeric && text.Count(c => c == '.') < 2 => (
            "The number is neither a Unix time nor a spreadsheet's date with all its digits.",
            "Check the option timeColumn, or export the times in full, like 2024-03-01T14:30:00Z."),
        _ => ("The cell is not a date and time.", "Write it like 2024-03-01T14:30:00+01:00."),
    };
}
