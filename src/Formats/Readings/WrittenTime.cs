using System.Globalization;
using System.Text.RegularExpressions;

namespace BlindMean.Formats;

/// <summary>A date and a time of day as people write them, with whatever the cell itself says about its zone.</summary>
/// <param name="Date">Its three numbers, in the order written.</param>
/// <param name="Orders">The orders in which they could be meant, by their shape alone.</param>
/// <param name="ZoneName">An abbreviation such as CET, which several zones may share.</param>
internal sealed partial record WrittenTime(int[] Date, DateOrder[] Orders, TimeSpan Clock, TimeSpan? Offset = null, string? ZoneName = null)
{
    private const int MaxLength = 100;

    private const string ClockPattern = @"(?<half>上午|下午|午前|午後|오전|오후)? ?(?<h>[0-9]{1,2})"
        + @"(([:.h時时] ?(?<m>[0-9]{2})分?([:.]?(?<s>[0-9]{2})秒?([.,](?<f>[0-9]{1,9}))?)?)|(?= ?[ap]\.? ?m))"
        + @"( ?(?<half>[ap])\.? ?m\b\.?| ?uhr| ?h\b)?";

    private static readonly DateOrder[] YearFirst = [DateOrder.Ymd];

    public static WrittenTime At(DateTime time, TimeSpan? offset) =>
        new([time.Year, time.Month, time.Day], YearFirst, time.TimeOfDay, offset);

    /// <summary>Whether the text is a time of day without a date.</summary>
    public static bool IsClock(string text) => text.Length <= MaxLength && text.Contains(':') && LoneClock().IsMatch(Plain(text));

    public static WrittenTime? Read(string text)
    {
        if (text.Length > MaxLength || Whole().Match(Plain(text)) is not { Success: true } match)
        {
            return null;
        }

        var zone = match.Groups["zone"].Value;
        var offset = TimeSettings.OffsetOf(zone);
        var name = offset is null && zone.Length > 0 ? zone.ToUpperInvariant() : null;
        return ClockOf(match) is { } clock && DateOf(match) is { } date && name?.All(char.IsLetter) != false
            ? date with { Clock = clock, Offset = offset, ZoneName = name }
            : null;
    }

    /// <summary>What the clocks showed, or null if there is no such day in that order. A settled shape ignores the order.</summary>
    public DateTime? Local(DateOrder order)
    {
        order = Orders is [var only] ? only : order;
        var (year, month, day) = order switch
        {
            DateOrder.Dmy => (Date[2], Date[1], Date[0]),
            DateOrder.Mdy => (Date[2], Date[0], Date[1]),
            _ => (Date[0], Date[1], Date[2]),
        };
        year += year switch { < 70 => 2000, < 100 => 1900, _ => 0 };
        return Orders.Contains(order) && year is >= 1900 and < 2200 && month is >= 1 and <= 12
            && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Unspecified) + Clock
            : null;
    }

    private static string Plain(string text) =>
        Spaces().Replace(string.Concat(text.Select(c => c is '−' or '–' ? '-' : Cell.Narrow(c))), " ").TrimStart('\'');

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static WrittenTime? DateOf(Match match)
    {
        if (match.Groups["month"] is { Success: true } word)
        {
            return MonthNames.Number(word.Value) is { } month
                ? new([Number(match, "year"), month, Number(match, "day")], YearFirst, default)
                : null;
        }

        DateOrder[] orders = (match.Groups["a"].Length, match.Groups["c"].Length) switch
        {
            (4, <= 2) => YearFirst,
            (1, 2 or 4) or (2, 4) => [DateOrder.Dmy, DateOrder.Mdy],
            (2, 2) => [DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd],
            (2, 1) => YearFirst,
            _ => [],
        };
        return orders is [] ? null : new([Number(match, "a"), Number(match, "b"), Number(match, "c")], orders, default);
    }

    private static TimeSpan? ClockOf(Match match)
    {
        var (hour, minute, second) = (Number(match, "h"), Number(match, "m"), Number(match, "s"));
        if (match.Groups["half"] is { Success: true } half)
        {
            if (hour > 12)
            {
                return null;
            }

            hour = (hour % 12) + (half.Value is "p" or "P" or "下午" or "午後" or "오후" ? 12 : 0);
        }

        // Meters write the end of a day as 24:00.
        var ticks = long.Parse(match.Groups["f"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        var clock = new TimeSpan(hour, minute, second) + TimeSpan.FromTicks(ticks);
        return minute < 60 && second < 60 && clock <= TimeSpan.FromDays(1) ? clock : null;
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"\A" + ClockPattern + @"( ?(z|[-+][0-9:]{2,5}))?\z", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex LoneClock();

    /// <summary>A weekday, a date, a time of day and a zone, of which only the date is needed.</summary>
    [GeneratedRegex(
        @"\A(\p{L}{2,10}\.?,? )??("
        + @"(?<a>[0-9]{1,4})([-/]|[.年년] ?)(?<b>[0-9]{1,2})([-/]|[.月월] ?)(?<c>[0-9]{1,4})[.日일]?"
        + @"|(?<a>[0-9]{4})(?<b>[0-9]{2})(?<c>[0-9]{2})"
        + @"|(?<day>[0-9]{1,2})(st|nd|rd|th|er|\.)?[-/ ]?(de )?(?<month>\p{L}{3,10})\.?,?[-/ ]?(de )?(?<year>[0-9]{4}|[0-9]{2})"
        + @"|(?<month>\p{L}{3,10})\.?[-/ ](?<day>[0-9]{1,2})(st|nd|rd|th)?,?[-/ ](?<year>[0-9]{4})"
        + @"|(?<year>[0-9]{4})[-/ ](?<month>\p{L}{3,10})[-/ ](?<day>[0-9]{1,2}))"
        + @"((,? (at |um |à |- )?|[T_:]|(?<=[日일]))(" + ClockPattern + "|(?<h>[0-9]{2})(?<m>[0-9]{2})(?<s>[0-9]{2})?))?"
        + @"( ?(?<zone>(utc|gmt)?[-+][0-9]{1,2}(:?[0-9]{2})?|[a-z]{1,5})(?(h)|(?<![0-9]))( ?\[.+\]| \(.+\)|(?<=[0-9]) [a-z]{3,5})?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Whole();
}
