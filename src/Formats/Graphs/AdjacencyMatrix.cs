using System.Globalization;
using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Formats;

/// <summary>A square table in which every cell other than zero is a link. Its rows, its columns or both may be labelled.</summary>
/// <param name="First">The header, or without one the first row.</param>
/// <param name="ColumnLabels">Null without a header.</param>
/// <param name="Offset">1 if each row starts with its label, else 0.</param>
internal sealed record AdjacencyMatrix(Table Table, Row First, string[]? ColumnLabels, int Offset, int Size)
{
    /// <summary>Up to this size, a few weighted edges make a square of numbers too.</summary>
    private const int Small = 4;

    private IEnumerable<Row> Rows => ColumnLabels is null ? Table.Rows.SkipWhile(row => row.Number < First.Number) : Table.Below(First);

    /// <param name="certain">The user says that it is a matrix, so only its shape is in question.</param>
    public static AdjacencyMatrix? Find(Table table, List<Row> head, bool certain)
    {
        foreach (var first in head.Where(row => row.Length > 2).Take(3))
        {
            var labels = Array.ConvertAll(first.Cells, cell => cell.Text);
            AdjacencyMatrix[] layouts =
            [
                new(table, first, labels[1..], Offset: 1, first.Length - 1),
                new(table, first, labels, Offset: 1, first.Length),
                new(table, first, null, Offset: 0, first.Length),
                new(table, first, labels, Offset: 0, first.Length),
                new(table, first, null, Offset: 1, first.Length - 1),
            ];
            if (Array.Find(layouts, layout => layout.Fits(certain)) is { } matrix)
            {
                return matrix;
            }

            certain |= first[0].IsEmpty && table.Below(first).FirstOrDefault() is { } next && !next[0].IsNumeric && next[0] == first[1];
            if (first.Cells.Skip(1).All(cell => cell.IsNumeric))
            {
                break;
            }
        }

        return certain
            ? throw Refusals.Unreadable(head[0].Place, "The matrix is not square.", "Give it one row and one column for each agent.")
            : null;
    }

    public void Read(GraphBuilder builder, ICollection<string> notes)
    {
        Table.NoteRowsAbove(First, notes);
        var place = First.Place;
        builder.Place = () => place;
        var names = ColumnLabels ?? Rows.Select((row, i) => Offset == 1 ? row[0].Text : i.ToString(CultureInfo.InvariantCulture));
        var agents = names.Select(builder.AddAgent).ToArray();
        var faults = new Faults();
        foreach (var (index, row) in Rows.Index())
        {
            place = row.Place;
            var from = Offset == 1 ? builder.AddAgent(row[0].Text) : agents[index];
            for (var column = Offset; column < row.Length; column++)
            {
                if (row[column] is { Text: "" or "0" })
                {
                    continue;
                }

                if (!row[column].IsNumeric)
                {
                    faults.AddOrGiveUp(
                        FaultCode.InvalidValue,
                        $"{place}, column {column + 1}",
                        "The cell is not a number.",
                        "Write 0 for no link, else 1.");
                }
                else if (!row[column].IsZero)
                {
                    builder.AddEdge(from, agents[column - Offset]);
                }
            }
        }

        faults.ThrowIfAny();
        var naming = ColumnLabels is null && Offset == 0 ? " Agents are named by their row, from 0." : "";
        notes.Add($"Every cell other than zero is a link.{naming}");
    }

    private bool Fits(bool certain)
    {
        // A number in the corner is more likely the first agent of an adjacency list, so then every row must be full.
        var labelledTwice = ColumnLabels is not null && Offset == 1;
        var shortest = First[0].IsNumeric ? Size + 1 : 1;
        var unused = ColumnLabels?.ToHashSet(StringComparer.Ordinal);
        var rowLabels = new HashSet<string>(StringComparer.Ordinal);
        if (Size < 3 || unused?.Count < Size || unused?.Contains("") == true)
        {
            return false;
        }

        var count = 0;
        foreach (var row in Rows)
        {
            // Where the labels prove the shape, empty cells are zeros, and other text gets a fault of its own.
            var fits = labelledTwice
                ? row.Length >= shortest && row.Length <= Size + 1 && unused!.Remove(row[0].Text)
                : row.Length == Size + Offset && (Offset == 0 || rowLabels.Add(row[0].Text)) && (count > 0 || AllNumbers(row));
            if (!fits || ++count > Size)
            {
                return false;
            }
        }

        return count == Size
            && (labelledTwice && !First[0].IsNumeric
                ? certain || First[0].IsEmpty || Rows.Any(row => row.Length > 1 && AllNumbers(row))
                : certain || Size > Small || IsSmallMatrix());
    }

    private bool AllNumbers(Row row) => row.Cells.Skip(Offset).All(cell => cell.IsEmpty || cell.IsNumeric);

    private bool IsSmallMatrix()
    {
        var rows = Rows.ToList();
        var pairs = (from i in Enumerable.Range(0, Size)
                     from j in Enumerable.Range(0, Size)
                     select (Cell: rows[i][j + Offset].Text, Mirror: rows[j][i + Offset].Text)).ToList();
        var evenDiagonal = rows.Select((row, i) => row[i + Offset].Text).Distinct().Count() == 1;
        var symmetric = pairs.All(pair => pair.Cell == pair.Mirror);
        return pairs.All(pair => pair.Cell is "0" or "1") || (evenDiagonal && symmetric && rows.All(AllNumbers));
    }
}
