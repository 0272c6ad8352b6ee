using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>Tells the agents' columns of a wide table from the others. A known member's column is always an agent's.</summary>
internal sealed class WideColumns(Row header, IEnumerable<Row> rows, Func<string, bool> members, ICollection<string> notes)
{
    public List<int> Agents(List<int> columns, FieldType type)
    {
        var faults = new Faults();
        var agents = new Dictionary<string, int>();
        var remarks = type == FieldType.Number ? WithWordsOnly(columns) : [];
        foreach (var column in columns.Where(column => !header[column].IsEmpty))
        {
            var name = header[column].Text;
            if (!members(name) && (Labels.IsSummary(name) || remarks.Contains(column)))
            {
                var reason = remarks.Contains(column) ? "because it has no numbers" : "as a summary of the others";
                notes.Add($"The column {Faults.Quote(name)} was skipped {reason}.");
            }
            else if (Labels.CheckAgent(header, column, faults) && !agents.TryAdd(name, column))
            {
                var message = $"Several columns are headed {Faults.Quote(name)}.";
                faults.AddOrGiveUp(FaultCode.DuplicateColumn, header.Place, message, "Keep one.");
            }
        }

        faults.ThrowIfAny();
        return [.. agents.Values];
    }

    /// <summary>Totals under any other name would double every sum, and row numbers would be added to it.</summary>
    public void RefuseImpostors(List<int> agents, TimeColumn time)
    {
        var sizes = rows.Take(20).Select(row => agents.ConvertAll(column => Size(row[column])))
            .Where(row => row.Count(size => size != 0) > 2)
            .Select(row => (Cells: row, Sum: row.Sum()))
            .DistinctBy(row => row.Sum)
            .ToList();
        foreach (var (at, column) in agents.Index().Where(agent => !members(header[agent.Item].Text)))
        {
            bool IsHalfOf((List<double> Cells, double Sum) row) =>
                row.Cells[at] != 0 && Math.Abs((2 * row.Cells[at]) - row.Sum) <= 1e-6 * Math.Abs(row.Sum);
            if (sizes.Count >= 3 && sizes.All(IsHalfOf))
            {
                throw Impostor(column, "is the sum of the others");
            }

            if (column == 0 && rows.FirstOrDefault()?[0].Text is "0" or "1" && ReadingLayout.Counts(rows, column, time))
            {
                throw Impostor(column, "numbers the rows");
            }
        }
    }

    private static double Size(Cell cell) =>
        WrittenNumber.Read(cell) is var number && (number.WithPoint ?? number.WithComma) is { } value ? (double)value : 0;

    /// <summary>Those with some text, and in no row a number or what may be a damaged one.</summary>
    private HashSet<int> WithWordsOnly(List<int> columns)
    {
        var (candidates, worded) = (columns.ToHashSet(), new HashSet<int>());
        foreach (var row in rows.TakeWhile(_ => candidates.Count > 0))
        {
            foreach (var (column, cell) in row.Cells.Index().Where(cell => !cell.Item.IsEmpty && !ReadingRows.MeansNoValue(cell.Item)))
            {
                worded.Add(column);
                if (cell.Text.StartsWith('#') || cell.Text.Take(5).Any(char.IsDigit))
                {
                    candidates.Remove(column);
                }
            }
        }

        return [.. candidates.Intersect(worded)];
    }

    private RefusedException Impostor(int column, string what) => Refusals.Ambiguous(
        header.Place,
        $"The column {Faults.Quote(header[column].Text)} {what}.",
        "Delete it. If it is an agent, set the option layout to wide.");
}
