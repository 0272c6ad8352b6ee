using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Formats;

/// <summary>Decides whether a table is a list of agents, an adjacency matrix or an edge list, and reads the first of these.</summary>
internal static class GraphTable
{
    public static FileFormat Read(Table table, ReadSettings settings, GraphBuilder builder, ICollection<string> notes)
    {
        var format = settings.Format ?? FileFormat.Table;
        if (format is not (FileFormat.Table or FileFormat.Agents or FileFormat.Matrix or FileFormat.Edges))
        {
            throw new RefusedException(FaultCode.InvalidOption, "format", "The file is a workbook.", "Leave the option format out.");
        }

        var head = table.Head();
        var listsAgents = settings.AgentColumn is not null || head.All(row => row.Length == 1);
        if (format == FileFormat.Agents || (format == FileFormat.Table && listsAgents))
        {
            ReadAgents(table, head, settings, builder, notes);
            return FileFormat.Agents;
        }

        var named = format == FileFormat.Matrix || settings.Header == false ? null : EdgeColumns.Named(table, head);
        if (named is null && format != FileFormat.Edges
            && AdjacencyMatrix.Find(table, head, certain: format == FileFormat.Matrix) is { } matrix)
        {
            matrix.Read(builder, notes);
            return FileFormat.Matrix;
        }

        var certain = format == FileFormat.Edges;
        EdgeList.Read(table, named ?? EdgeColumns.Infer(table, head, settings.Header, certain), certain, builder, notes);
        return FileFormat.Edges;
    }

    private static void ReadAgents(Table table, List<Row> head, ReadSettings settings, GraphBuilder builder, ICollection<string> notes)
    {
        var halves = head.ConvertAll(row => row[0].Text.Split(['-', '>', ':'], StringSplitOptions.RemoveEmptyEntries));
        if (settings is { Format: not FileFormat.Agents, AgentColumn: null } && halves.All(pair => pair.Length == 2)
            && halves.Any(pair => halves.Any(other => other != pair && other[0] == pair[1])))
        {
            throw Refusals.Ambiguous(
                head[0].Place, "Each row could be an agent or an edge.", "Write edges as a,b or set the option format to agents.");
        }

        var header = settings.Header == false ? null : HeaderOfAgents(head, settings);
        var column = header is null ? 0
            : settings.AgentColumn is { } name ? Labels.ColumnNamed(header, name, "agentColumn")
            : Math.Max(0, Labels.AgentColumn(header, Enumerable.Range(0, header.Length)));
        if (header is not null)
        {
            table.NoteRowsAbove(header, notes);
        }

        notes.Add(header is null
            ? "The first row was read as an agent. If it is a header, set the option header to true."
            : $"Agents were read from the column {Faults.Quote(header[column].Text)}.");
        var faults = new Faults();
        var current = head[0];
        builder.Place = () => current.Place;
        foreach (var row in header is null ? table.Rows : table.Below(header))
        {
            current = row;
            if (row.Length > 1 && settings is { Format: not FileFormat.Agents, AgentColumn: null })
            {
                faults.AddOrGiveUp(
                    FaultCode.InvalidRow, row.Place, "This row has several cells, unlike those above.", "Set the option format to agents.");
            }
            else if (builder.Contains(row[column].Text))
            {
                faults.AddOrGiveUp(
                    FaultCode.DuplicateAgent, row.Place, $"The agent {Faults.Quote(row[column].Text)} is listed twice.", "Keep one.");
            }
            else if (Labels.CheckAgent(row, column, faults))
            {
                builder.AddAgent(row[column].Text);
            }
        }

        if (Labels.IsSummary(current[column].Text))
        {
            Labels.AddSummaryFault(current, faults);
        }

        faults.ThrowIfAny();
    }

    private static Row? HeaderOfAgents(List<Row> head, ReadSettings settings)
    {
        if (settings.AgentColumn is { } name)
        {
            return head.Find(row => row.Cells.Any(cell => Labels.Key(cell.Text) == Labels.Key(name))) ?? head[0];
        }

        // Further down, a word such as "client" is more likely an agent, unless an empty row sets it apart from a title.
        var known = head.Where((row, i) => i == 0 || row.Length > head[i - 1].Length || row.Number > head[i - 1].Number + 1)
            .FirstOrDefault(row => row.Cells.Any(cell => Labels.IsAgentHeader(cell.Text)));
        var wordAboveNumbers = head.Count > 1 && !head[0][0].IsNumeric && head.Skip(1).All(row => row[0].IsNumeric);
        return known ?? (settings.Header == true || wordAboveNumbers ? head[0] : null);
    }
}
