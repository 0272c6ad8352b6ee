using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>Turns the rows below a header into inputs, in two passes: one to learn how numbers are written, and one to read them.</summary>
internal sealed class InputRows(Table table, Row header, int agentColumn, List<FieldColumns> fields, char? decimalMark)
{
    private const string TotalsNote = "A closing row of totals was skipped.";

    private readonly Faults _faults = new();
    private readonly Dictionary<FieldColumns, NumberStyle> _styles = fields
        .Where(field => field.Type != FieldType.Choice)
        .ToDictionary(field => field, _ => new NumberStyle(pointIsUsual: table.Delimiter is ',' or ' '));

    private char? _markOfFile;

    public InputTable Read(Limits limits, List<string> notes)
    {
        var (lastAgentRow, usualWidth) = Survey(limits);
        var (inputs, absent) = (new List<InputRow>(), new List<string>());
        var seen = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var row in table.Below(header))
        {
            var agent = row[agentColumn].Text;
            if (row.Number > lastAgentRow && IsSummary(row))
            {
                SkipTotals(row, inputs, notes);
            }
            else if (table.Delimiter is not null && (row.Length > header.Length || row.Width > usualWidth))
            {
                var fix = "Quote any cell that holds the delimiter, such as a number with a comma, and give every column a header.";
                _faults.AddOrGiveUp(FaultCode.InvalidRow, row.Place, "The row has more cells than the header.", fix);
            }
            else if (!Labels.CheckAgent(row, agentColumn, _faults))
            {
                continue;
            }
            else if (!seen.TryAdd(agent, row.Number))
            {
                _faults.AddOrGiveUp(
                    FaultCode.DuplicateAgent, row.Place, $"This is the same agent as in row {seen[agent]}.", "Keep one row for each.");
            }
            else if (fields.All(field => field.Columns.All(column => row[column].IsEmpty)))
            {
                absent.Add(agent);
            }
            else if (Values(row) is { } values)
            {
                inputs.Add(new InputRow(row.Place, agent, values));
            }
        }

        _faults.ThrowIfAny();
        if (absent.Count > 0)
        {
            notes.Add($"Rows with empty values give no input: {Names.List(absent)}.");
        }

        if (decimalMark is null && _styles.Values.Any(style => style.ProvenMark == ','))
        {
            notes.Add("Numbers were read with a decimal comma.");
        }

        if (_styles.Values.Any(style => style.HasPercentages))
        {
            notes.Add("Cells formatted as percentages were read as fractions: 5% is 0.05.");
        }

        return seen.Count > 0 ? new InputTable(inputs, notes) : throw Refusals.Empty();
    }

    private bool IsSummary(Row row) => Labels.IsSummary(row[agentColumn].IsEmpty ? row[0].Text : row[agentColumn].Text);

    private (int LastAgentRow, int UsualWidth) Survey(Limits limits)
    {
        // As with a member in JSON, each value costs hundreds of bytes once read, however short its text.
        var maxValues = Math.Max(limits.MaxBodyBytes, Limits.Default.MaxBodyBytes) / 32;
        var (count, lastAgentRow, narrowest) = (0, 0, int.MaxValue);
        foreach (var row in table.Below(header).Where(row => !IsSummary(row)))
        {
            if (++count > limits.MaxAgents)
            {
                throw new RefusedException(
                    FaultCode.TooManyAgents, row.Place, $"The table has more than {limits.MaxAgents:N0} rows.", "Split it.");
            }

            if ((long)count * fields.Count > maxValues || (long)count * header.Length > 16L * maxValues)
            {
                throw Refusals.TooLarge(row.Place, $"The table has more than {maxValues:N0} values or {16L * maxValues:N0} cells.");
            }

            (lastAgentRow, narrowest) = (row.Number, Math.Min(narrowest, row.Width));
            foreach (var (field, style) in _styles)
            {
                foreach (var column in field.Columns)
                {
                    style.See(row[column]);
                }
            }
        }

        _markOfFile = _styles.Values.Select(style => style.ProvenMark).OfType<char>().Distinct().ToList() is [var only] ? only : null;

        // A delimiter at the end of every row is harmless. In some rows only, it means that a cell was split.
        return (lastAgentRow, Math.Max(header.Width, narrowest));
    }

    private Dictionary<string, InputValue>? Values(Row row)
    {
        var before = _faults.Count;
        var values = new Dictionary<string, InputValue>(fields.Count);
        foreach (var field in fields)
        {
            if (Array.FindIndex(field.Columns, column => row[column].IsEmpty) is >= 0 and var empty)
            {
                var message = "The cell is empty, while others in its row are not.";
                _faults.AddOrGiveUp(
                    FaultCode.MissingValue, Place(row, field.Columns[empty]), message, "Fill it in, or empty all of the row's values.");
                continue;
            }

            values[field.Name] = field.Type switch
            {
                FieldType.Choice => (InputValue)row[field.Columns[0]].Text,
                FieldType.Vector => Array.ConvertAll(field.Columns, column => Number(row, field, column)),
                _ => Number(row, field, field.Columns[0]),
            };
        }

        return _faults.Count == before ? values : null;
    }

    private ExactNumber Number(Row row, FieldColumns field, int column) =>
        _styles[field].Read(row[column], decimalMark, _markOfFile, () => Place(row, column), _faults).GetValueOrDefault();

    /// <summary>Skips a closing row only if it adds up, since Total may also be somebody's name.</summary>
    private void SkipTotals(Row row, List<InputRow> inputs, List<string> notes)
    {
        var numbers = fields.Where(field => field.Type == FieldType.Number && !row[field.Columns[0]].IsEmpty).ToList();
        if (_faults.Count == 0 && numbers.Count > 0 && notes.LastOrDefault() != TotalsNote && numbers.All(AddsUp))
        {
            notes.Add(TotalsNote);
            return;
        }

        Labels.AddSummaryFault(row, _faults);

        bool AddsUp(FieldColumns field)
        {
            // A spreadsheet adds in doubles, so its total is only close.
            var total = (double)Number(row, field, field.Columns[0]);
            return Math.Abs(inputs.Sum(input => input.Values[field.Name].Json.GetDouble()) - total) <= 1e-9 * Math.Abs(total);
        }
    }

    private string Place(Row row, int column) => $"{row.Place}, column {Faults.Quote(header[column].Text)}";
}
