using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>Many agents' inputs, read from a table.</summary>
/// <param name="Notes">What was skipped or assumed.</param>
public sealed record InputTable(IReadOnlyList<InputRow> Rows, IReadOnlyList<string> Notes);

/// <summary>One agent's input. Its numbers are exact, and neither they nor its choices have been checked against their fields.</summary>
/// <param name="Place">Such as <c>row 14</c>.</param>
public sealed record InputRow(string Place, string Agent, IReadOnlyDictionary<string, InputValue> Values);

/// <summary>Reads inputs from CSV or xlsx. No fault or note quotes a value.</summary>
public static class InputTables
{
    /// <exception cref="RefusedException">With every fault in the table, or in the options.</exception>
    public static InputTable Read(
        ReadOnlyMemory<byte> bytes, IReadOnlyDictionary<string, FieldSpec> fields, ReadOptions options, Limits limits)
    {
        var settings = ReadSettings.From(options);
        var notes = new List<string>();
        var table = Open(bytes, settings, limits, fields.Values.Sum(field => field.Length ?? 0), notes);
        var header = InputHeader.Find(table, fields, settings);
        table.NoteRowsAbove(header, notes);
        if (header == InputHeader.Implied)
        {
            notes.Add("The table has no header, so its columns were read as agent and value.");
        }

        var (agent, columns) = InputColumns.Match(header, fields, settings, notes);
        return new InputRows(table, header, agent, columns, settings.DecimalMark).Read(limits, notes);
    }

    /// <summary>The headers other than the agent column's. A table of two columns without a header gives <c>value</c>.</summary>
    public static IReadOnlyList<string> ValueColumns(ReadOnlyMemory<byte> bytes, ReadOptions options, Limits limits)
    {
        var settings = ReadSettings.From(options);
        var none = new Dictionary<string, FieldSpec>();
        var header = InputHeader.Find(Open(bytes, settings, limits, vectorColumns: 0, []), none, settings);
        var (agent, _) = InputColumns.Match(header, none, settings, []);
        return [.. header.Cells.Where((cell, column) => column != agent && !cell.IsEmpty).Select(cell => cell.Text)];
    }

    internal static Table Open(ReadOnlyMemory<byte> bytes, ReadSettings settings, Limits limits, int vectorColumns, List<string> notes)
    {
        if (settings.Format is not (null or FileFormat.Table))
        {
            throw new RefusedException(
                FaultCode.InvalidOption, "format", "That is a format for graphs.", "Use csv or xlsx, or leave it out.");
        }

        Refusals.CheckSize(bytes, limits);
        if (Workbook.IsZip(bytes.Span))
        {
            return Workbook.Read(bytes, settings, limits, notes);
        }

        var text = TextFile.Decode(bytes.Span, settings, notes);
        return text.AsSpan().TrimStart() switch
        {
            ['{' or '[', ..] when settings.Format is null => throw Refusals.Unsupported("JSON", ForeignFormats.ExportData),
            ['<', ..] when settings.Format is null => throw Refusals.Unsupported("XML or HTML", ForeignFormats.ExportData),
            _ => DelimitedText.Read(text, settings, Table.MaxColumns + vectorColumns),
        };
    }
}
