using System.Globalization;

namespace BlindMean.Formats;

/// <summary>Times that are written as bare numbers. Their sizes lie so far apart that a number has only one plausible meaning.</summary>
internal sealed class NumericTimes
{
    private static readonly DateTime SpreadsheetEpoch = new(1899, 12, 30, 0, 0, 0, DateTimeKind.Unspecified);

    private static readonly string[] CompactFormats = ["yyyyMMdd", "yyyyMMddHH", "yyyyMMddHHmm", "yyyyMMddHHmmss"];

    private static readonly (decimal PerSecond, string Name)[] UnixUnits =
        [(1, "seconds"), (1e3m, "milliseconds"), (1e6m, "microseconds"), (1e9m, "nanoseconds")];

    private readonly bool _areCompact;
    private readonly int _decimals;

    /// <param name="texts">The whole column, since 2012030100 could be a date or, by chance, Unix seconds.</param>
    public NumericTimes(IEnumerable<string> texts)
    {
        var numbers = texts.Where(text => Number(text) is not null).ToList();
        _areCompact = numbers.All(text => Compact(text) is not null);
        _decimals = numbers.Select(text => (int)Number(text)!.Value.Scale).DefaultIfEmpty().Max();
    }

    /// <summary>What the numbers read so far were taken for.</summary>
    public SortedSet<string> Meanings { get; } = [];

    /// <summary>An exponent is not accepted: a spreadsheet that wrote 1.33E+09 has dropped the digits that matter.</summary>
    public static decimal? Number(string text) =>
        decimal.TryParse(text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    public WrittenTime? Read(string text)
    {
        if (_areCompact && Compact(text) is { } compact)
        {
            return WrittenTime.At(compact, offset: null);
        }

        var number = Number(text);
        if (number is >= 20_000 and < 80_000)
        {
            Meanings.Add("a spreadsheet's days since 1900");
            return Serial(number.Value);
        }

        // From 1973 to 2096.
        foreach (var (perSecond, name) in UnixUnits.Where(unit => number / unit.PerSecond is >= 1e8m and < 4e9m))
        {
            Meanings.Add($"Unix {name}");
            return WrittenTime.At(DateTime.UnixEpoch.AddTicks((long)(number!.Value / perSecond * TimeSpan.TicksPerSecond)), TimeSpan.Zero);
        }

        return null;
    }

    private static DateTime? Compact(string text) =>
        DateTime.TryParseExact(text, CompactFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            && time.Year is >= 1900 and < 2200 ? time : null;

    /// <summary>Five decimals of a day tell the second, and four the minute. Fewer do only if they are exact.</summary>
    private WrittenTime? Serial(decimal days)
    {
        var step = _decimals >= 5 ? 1 : 60;
        var steps = days * 86_400 / step;
        return _decimals < 4 && steps != Math.Round(steps)
            ? null
            : WrittenTime.At(SpreadsheetEpoch.AddSeconds((long)Math.Round(steps) * step), offset: null);
    }
}
