using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>Turns the rows below a header into inputs, in two passes: one to learn how numbers are written, and one to read them.</summary>
internal sealed class InputRows(Table table, Row header, int agentColumn, List<FieldColumns> fields, char? decimalMark)
{
    private const string TotalsNote = "A closing row of totals was skipped.";

    private readonly Faults _faults = new();
    private readonly RowValues _values = new(table, header, fields, decimalMark);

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
            else if (_values.AreEmpty(row))
            {
                absent.Add(agent);
            }
            else if (_values.Read(row, _faults) is { } values)
            {
                inputs.Add(new InputRow(row.Place, agent, values));
            }
        }

        _faults.ThrowIfAny();
        if (absent.Count > 0)
        {
            notes.Add($"Rows with empty values give no input: {Names.List(absent)}.");
        }

        _values.AddNotes(notes);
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
            _values.See(row);
        }

        // A delimiter at the end of every row is harmless. In some rows only, it means that a cell was split.
        return (lastAgentRow, Math.Max(header.Width, narrowest));
    }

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
            var total = (double)_values.Number(row, field, field.Columns[0], _faults);
            return Math.Abs(inputs.Sum(input => input.Values[field.Name].Json.GetDouble()) - total) <= 1e-9 * Math.Abs(total);
        }
    }
}
