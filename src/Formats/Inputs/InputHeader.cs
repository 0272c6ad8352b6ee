using System.Text.RegularExpressions;
using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>The row that names the columns of a table of inputs.</summary>
internal static partial class InputHeader
{
    /// <summary>What a table of two columns is taken to be headed when it has no header. It stands above row 1.</summary>
    public static Row Implied { get; } = new(0, [new Cell("agent"), new Cell("value")], 2);

    public static Row Find(Table table, IReadOnlyDictionary<string, FieldSpec> fields, ReadSettings settings)
    {
        var head = table.Head();
        var wanted = fields.Keys.SelectMany(name => new[] { name, $"{name}[0]" })
            .Concat(new[] { "value", settings.Column, settings.AgentColumn }.OfType<string>())
            .Select(Labels.Key).ToHashSet();
        var options = fields.Values.SelectMany(field => field.Options ?? []).ToHashSet();

        // 1. The row that names the most of what is wanted, wherever a title or export details have pushed it.
        int Score(Row row) => row.Length < 2 ? 0
            : row.Cells.Where(cell => !options.Contains(cell.Text)).Select(cell => Labels.Key(cell.Text)).Distinct().Count(wanted.Contains)
                + (row.Cells.Any(cell => Labels.IsAgentHeader(cell.Text)) ? 1 : 0);
        bool IsValue(Cell cell) => options.Contains(cell.Text) || ValueLike().IsMatch(cell.Text);
        var firstValues = head.FindIndex(row => row.Length > 1 && row.Cells.Skip(1).All(IsValue));
        bool IsBelowValues(Row row) => firstValues >= 0 && head.IndexOf(row) > firstValues;
        if (settings.Header != false && head.MaxBy(Score) is { } best && Score(best) > (IsBelowValues(best) ? 1 : 0))
        {
            return best;
        }

        // 2. Else the first row that is as wide as most, unless it holds values.
        var widths = head.Where(row => row.Length > 1).CountBy(row => row.Length);
        var width = widths.OrderByDescending(count => count.Value).FirstOrDefault().Key;
        var first = head.Find(row => row.Length >= Math.Max(width, 2)) ?? throw new RefusedException(
            FaultCode.MissingColumn,
            head[0].Place,
            "The table has only one column.",
            "Give it a column of agents and one for each field. If it has them, set the option delimiter.");
        if (settings.Header ?? !first.Cells.Skip(1).Any(IsValue))
        {
            return first;
        }

        if (first.Length > 2 || fields.Count > 1)
        {
            throw new RefusedException(
                FaultCode.MissingColumn, first.Place, "The table has no header.", "Add a row with agent and the fields' names.");
        }

        return settings.Header is null && Year().IsMatch(first[1].Text) && !head.All(row => Year().IsMatch(row[1].Text))
            ? throw Refusals.Ambiguous(first.Place, "This row could be a header or an input.", "Set the option header to true or false.")
            : Implied;
    }

    /// <summary>A number, a damaged one, or what stands for a missing one.</summary>
    [GeneratedRegex(@"\A([-+−(~<>'.,\s\p{Sc}]*\d|(#.+|n/?a|nan|null|none|-?inf(inity)?|-)\z)", RegexOptions.IgnoreCase)]
    private static partial Regex ValueLike();

    [GeneratedRegex(@"\A20[0-4][0-9]\z")]
    private static partial Regex Year();
}
