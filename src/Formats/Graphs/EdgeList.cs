using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Formats;

/// <summary>One edge in each row. Almost any text splits into two columns, so the reading must also look like a graph.</summary>
internal static class EdgeList
{
    private const int SampleRows = 1000;
    private const string IfEdges = "If it is an edge list, set the option format to edges.";

    /// <param name="certain">The user says that it is an edge list.</param>
    public static void Read(Table table, EdgeColumns columns, bool certain, GraphBuilder builder, ICollection<string> notes)
    {
        var (first, hasHeader, source, target, named) = columns;
        var rows = table.Rows.SkipWhile(row => row.Number < first.Number).Where(row => !hasHeader || !row.Cells.SequenceEqual(first.Cells));

        // "#3 4" is an edge that was commented out, unless ids such as #3 are in use.
        var marksAreIds = new Lazy<bool>(() => rows.Any(row => row[1].Text is ['#' or '%', ..]));
        var edges = rows.Where(row => row[0].Text is (not ['#' or '%', ..]) or [.., '!' or '?'] or "#N/A" || marksAreIds.Value);
        if (!certain && !named)
        {
            RefuseLookalikes([.. edges.Take(SampleRows).Select(row => row with { Cells = row.Cells[source..] })], table.Delimiter == ' ');
        }

        var faults = new Faults();
        var (current, widest) = (first, 0);
        builder.Place = () => current.Place;
        foreach (var row in edges)
        {
            (current, widest) = (row, Math.Max(widest, row.Length));
            if (hasHeader && row.Length > first.Length && table.Delimiter is not (null or ' ') && first[0].Text is not ['#' or '%', ..])
            {
                faults.AddOrGiveUp(
                    FaultCode.InvalidRow, row.Place, "The row has more cells than the header.", "Quote any id that holds the delimiter.");
            }
            else if (Labels.CheckAgent(row, source, faults) & Labels.CheckAgent(row, target, faults))
            {
                builder.AddEdge(row[source].Text, row[target].Text);
                CheckSpelling(row, row[source].Text, builder, faults);
                CheckSpelling(row, row[target].Text, builder, faults);
            }
        }

        if (Labels.IsSummary(current[0].Text) && !edges.Any(row => row.Number < current.Number && row.Cells.Contains(current[0])))
        {
            Labels.AddSummaryFault(current, faults);
        }

        faults.ThrowIfAny();
        table.NoteRowsAbove(first, notes);
        if (hasHeader)
        {
            notes.Add($"Edges were read from the columns {Faults.Quote(first[source].Text)} and {Faults.Quote(first[target].Text)}.");
        }

        if (marksAreIds is { IsValueCreated: true, Value: false })
        {
            notes.Add("Rows that start with # or % were skipped as comments.");
        }

        if (widest > 2)
        {
            notes.Add("Weights and other columns were ignored: every row is a link.");
        }
    }

    /// <summary>A data frame turns a column of integers into 7.0 as soon as it has a gap, which would split each agent in two.</summary>
    private static void CheckSpelling(Row row, string id, GraphBuilder builder, Faults faults)
    {
        var other = id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : char.IsAsciiDigit(id[0]) ? id + ".0" : null;
        if (other is not null && builder.Contains(other))
        {
            faults.AddOrGiveUp(
                FaultCode.InvalidAgent,
                row.Place,
                $"Both {Faults.Quote(id)} and {Faults.Quote(other)} are used as ids.",
                "Write it one way.");
        }
    }

    private static void RefuseLookalikes(List<Row> rows, bool spaced)
    {
        if (rows.Count == 0)
        {
            return;
        }

        var sources = rows.Select(row => row[0]).ToHashSet();
        var targets = rows.Select(row => row[1]).Where(cell => !cell.IsEmpty).ToHashSet();
        var ids = sources.Union(targets).ToHashSet();
        var extras = rows.SelectMany(row => row.Cells.Skip(2)).ToList();
        var ragged = rows.Any(row => row.Length != rows[0].Length);
        var numbers = ids.All(id => id.IsNumeric);
        if (numbers && (targets.Any(id => id.Text.Contains('.')) != sources.Any(id => id.Text.Contains('.'))
            || (rows[0].Length > 2 && rows.Count(row => row[0] == row[1]) * 3 > rows.Count)
            || (rows[0].Length > 2 && rows.Count > 2 && ids.Count <= 2)))
        {
            throw Refusals.Ambiguous(rows[0].Place, "This looks like a table of values, or a matrix that is not square.", IfEdges);
        }

        if (spaced && rows.Count(row => row[1].Text is "--" or "->" or "-" or "<->" or "-->") * 2 > rows.Count)
        {
            throw Refusals.Unsupported("a list of arrows", "Remove the arrows, or wrap the lines in graph { } to make it DOT.");
        }

        // Each agent once, beside something that is never an agent, is a table of values: as a graph it would be in pieces.
        if (rows.Count is > 2 and < SampleRows && sources.Count == rows.Count && targets.Count > 1 && !sources.Overlaps(targets) && !spaced)
        {
            throw Refusals.Ambiguous(rows[0].Place, "This looks like a table of agents and their values.", IfEdges);
        }

        // An adjacency list gives each agent one row, and its further cells are agents too, where an edge list has weights.
        if (sources.Count == rows.Count && rows.All(row => row.Cells.Distinct().Count() == row.Length) && extras.Any(ids.Contains)
            && (ragged || extras.All(ids.Contains) || !extras.All(cell => cell.IsNumeric)))
        {
            throw Refusals.Unsupported("an adjacency list", $"Write one edge in each row. {IfEdges}");
        }

        if (spaced && !numbers && (!extras.All(cell => cell.IsNumeric) || (rows.Count > 1 && !sources.Overlaps(targets))))
        {
            throw Refusals.Ambiguous(
                rows[0].Place,
                "This looks like prose or like names with spaces, rather than pairs of agents.",
                $"{IfEdges} If each line is one agent, set it to agents.");
        }
    }
}
