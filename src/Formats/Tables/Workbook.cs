using System.Globalization;
using BlindMean.Contracts;
using BlindMean.Protocol;
using ExcelDataReader;

namespace BlindMean.Formats;

/// <summary>One worksheet of an xlsx file, through ExcelDataReader.</summary>
internal static class Workbook
{
    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    public static Table Read(ReadOnlyMemory<byte> bytes, ReadSettings settings, Limits limits, ICollection<string> notes)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(WorkbookArchive.Repack(bytes.ToArray(), limits));
            return new Table(ChosenSheet(reader, settings.Sheet, limits, notes), Delimiter: null);
        }
        catch (Exception error) when (
            error is RefusedException refusal ? refusal.Code == FaultCode.UnreadableFile : error is not OutOfMemoryException)
        {
            // The library reports damage with whatever exception it happens to meet, and may quote a cell.
            throw Refusals.Unreadable(Refusals.WholeFile, "The workbook or zip archive is damaged.", "Save it again as xlsx or CSV.");
        }
    }

    private static List<Row> ChosenSheet(IExcelDataReader reader, string? wanted, Limits limits, ICollection<string> notes)
    {
        var sheets = new List<(string Name, int Columns)>();
        do
        {
            sheets.Add((reader.Name, reader.VisibleState == "visible" ? reader.FieldCount : 0));
        }
        while (reader.NextResult());

        var inUse = sheets.Where(sheet => sheet.Columns > 0).Select(sheet => sheet.Name).ToList();
        var fix = $"Set the option sheet to one of {Names.List(inUse)}.";
        wanted ??= inUse switch
        {
            [] => throw Refusals.Empty(),
            [var only] => only,

            // A sheet of remarks beside the data has one column.
            _ when sheets.FindAll(sheet => sheet.Columns > 1) is [var table] => table.Name,
            _ => throw Refusals.Ambiguous(Refusals.WholeFile, "The workbook has several sheets.", fix),
        };
        var index = sheets.FindIndex(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        index = index < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out var position) ? position - 1 : index;
        if (index < 0 || index >= sheets.Count)
        {
            throw new RefusedException(FaultCode.InvalidOption, "sheet", $"There is no sheet {Faults.Quote(wanted)}.", fix);
        }

        reader.Reset();
        for (var skipped = 0; skipped < index; skipped++)
        {
            reader.NextResult();
        }

        if (sheets.Count > 1)
        {
            notes.Add($"The sheet {Faults.Quote(reader.Name)} was read.");
        }

        return Rows(reader, limits) is [_, ..] rows ? rows : throw Refusals.Empty();
    }

    private static List<Row> Rows(IExcelDataReader reader, Limits limits)
    {
        // One far-off cell costs a few bytes in the file, but the reader visits the whole rectangle up to it.
        var maxCells = limits.MaxBodyBytes / 4;
        var (rows, cells) = (new List<Row>(), new List<Cell>());
        if (Math.Max(reader.FieldCount, 1L) * Math.Max(reader.RowCount, 1) > maxCells)
        {
            throw Refusals.TooLarge(Refusals.WholeFile, $"The sheet's used range has more than {maxCells:N0} cells.");
        }

        for (var number = 1; reader.Read(); number++)
        {
            cells.Clear();
            cells.AddRange(Enumerable.Range(0, reader.FieldCount).Select(column => CellAt(reader, column)));
            if (Row.From(number, cells) is { } row)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static Cell CellAt(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        double number when double.IsFinite(number) => new Cell(
            ExactNumber.Parse(number.ToString(CultureInfo.InvariantCulture)).ToString(),
            reader.GetNumberFormatString(column)?.EndsWith('%') == true ? CellKind.Percentage : CellKind.Number),
        DateTime date => DateCell(date),
        TimeSpan time => new Cell(time.ToString(), CellKind.Date),
        bool truth => new Cell(truth ? "TRUE" : "FALSE"),
        var other => new Cell(Cell.Trim(Convert.ToString(other, CultureInfo.InvariantCulture)).ToString()),
    };

    /// <summary>To the nearest second, as the sheet shows it: a column that was filled by dragging drifts to 00:14:59.998.</summary>
    private static Cell DateCell(DateTime stored)
    {
        var date = stored.Millisecond >= 500 ? stored.AddSeconds(1) : stored;
        return new Cell(date.ToString(date.TimeOfDay.TotalSeconds < 1 ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture), CellKind.Date);
    }
}
