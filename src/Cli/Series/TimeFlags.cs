using System.CommandLine;
using System.CommandLine.Parsing;
using BlindMean.Formats;

namespace BlindMean.Cli.Input;

/// <summary>The flags that settle what a table of readings leaves open about its times.</summary>
internal sealed class TimeFlags
{
    private readonly Option<string> _zone = new("--time-zone")
    {
        Description = "For times without an offset: a name such as Europe/Berlin, UTC or +01:00.",
        HelpName = "zone",
    };

    private readonly Option<string> _order = new("--date-order") { Description = "For dates such as 01/03/12.", HelpName = "dmy|mdy|ymd" };

    private readonly Option<string> _repeated = new("--repeated-hour")
    {
        Description = "Which is meant by a time that the clocks showed twice, if the rows do not tell.",
        HelpName = "first|second",
    };

    private readonly Option<string> _layout = new("--layout")
    {
        Description = "If not detected: a row for each reading, or a column for each agent.",
        HelpName = "long|wide",
    };

    public TimeFlags(Command command, string description)
    {
        Column = new Option<string>("--time-column") { Description = description, HelpName = "header" };
        Array.ForEach<Option>([Column, .. Others], command.Add);
    }

    public Option<string> Column { get; }

    public Option[] Others => [_zone, _order, _repeated, _layout];

    /// <summary>An instant, which must have its offset: this machine's zone would be a guess.</summary>
    public static Option<DateTimeOffset?> Instant(string name, string description) =>
        new(name) { Description = description, HelpName = "time", CustomParser = given => ReadInstant(given) };

    /// <inheritdoc cref="Instant"/>
    public static DateTimeOffset ReadInstant(ArgumentResult given)
    {
        string[] formats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", "yyyy-MM-dd'T'HH:mmzzz"];
        var text = given.Tokens[0].Value.Replace("Z", "+00:00", StringComparison.Ordinal);
        if (!DateTimeOffset.TryParseExact(text, formats, null, default, out var time))
        {
            given.AddError($"{given.Argument.Name} takes a time with its offset, such as 2024-03-01T00:00Z or 2024-03-01T00:00:00+01:00.");
        }

        return time;
    }

    public TimeOptions From(ParseResult parsed) => new()
    {
        TimeColumn = parsed.GetValue(Column),
        TimeZone = parsed.GetValue(_zone),
        DateOrder = parsed.GetValue(_order),
        RepeatedHour = parsed.GetValue(_repeated),
        Layout = parsed.GetValue(_layout),
    };
}
