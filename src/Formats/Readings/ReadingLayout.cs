using System.Globalization;
using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>Which columns of a table of readings hold agents and values.</summary>
/// <param name="AgentColumn">Null in a wide table, where each of <paramref name="Fields"/> is one agent's column.</param>
internal sealed record ReadingLayout(int? AgentColumn, List<FieldColumns> Fields)
{
    /// <param name="rows">Those that have a time.</param>
    /// <param name="members">The agents that the table may name, as far as they are known.</param>
    public static ReadingLayout Find(
        TimeColumn time,
        IEnumerable<Row> rows,
        IReadOnlyDictionary<string, FieldSpec> fields,
        (ReadSettings File, TimeSettings Time) settings,
        Func<string, bool> members,
        ICollection<string> notes)
    {
        var header = time.Header;
        var sample = rows.Take(1_000).ToList();
        string[] wanted = [.. fields.Keys, settings.File.AgentColumn ?? "agent", settings.File.Column ?? "value"];
        bool IsAskedFor(string name) => members(name) || wanted.Select(Labels.Key).Contains(Labels.Key(name));
        var counters = Enumerable.Range(0, time.Date)
            .Where(column => !IsAskedFor(header[column].Text) && Counts(sample, column, time))
            .ToList();
        foreach (var counter in counters)
        {
            notes.Add($"Column {counter + 1} was skipped, because it numbers the rows.");
        }

        int[] taken = [.. time.Columns, .. counters];
        var free = Enumerable.Range(0, header.Length).Except(taken).ToList();
        var names = free.ConvertAll(column => header[column].Text);
        var suitsWide = fields.Count == 1 && fields.Values.Single().Type != FieldType.Vector;
        bool LooksLong() => (settings.File.AgentColumn ?? settings.File.Column) is not null || (!names.Any(members)
            && (names.Count < 3 || names.Any(name => Labels.IsAgentHeader(name) || IsAskedFor(name)) || TimesRepeat(rows, time)));
        if (!(settings.Time.IsWide ?? (suitsWide && !LooksLong())))
        {
            var (agent, columns) = InputColumns.Match(header, fields, settings.File, notes, taken);
            return new ReadingLayout(agent, columns);
        }

        if (!suitsWide)
        {
            var message = "A column for each agent suits only one number or choice field.";
            throw new RefusedException(FaultCode.InvalidOption, "layout", message, "Give a row for each agent and time.");
        }

        var agents = AgentsOfWide(header, free, members, notes);
        if (settings.Time.IsWide is null)
        {
            RefuseTotal(header, agents, sample, members);
        }

        notes.Add($"The table was read as wide, with a column for each of {agents.Count:N0} agents.");
        var (field, spec) = fields.Single();
        return new ReadingLayout(null, agents.ConvertAll(column => new FieldColumns(field, spec.Type, [column])));
    }

    private static bool Counts(List<Row> rows, int column, TimeColumn time) =>
        rows.Count >= 3 && rows.DistinctBy(time.TextOf).Count() > 1
        && int.TryParse(rows[0][column].Text, CultureInfo.InvariantCulture, out var first)
        && rows.Index().All(row => row.Item[column].Text == (first + row.Index).ToString(CultureInfo.InvariantCulture));

    private static bool TimesRepeat(IEnumerable<Row> rows, TimeColumn time) =>
        rows.CountBy(time.TextOf).ToList() is [_, ..] counts && counts.Average(count => count.Value) >= 2;

    private static List<int> AgentsOfWide(Row header, List<int> columns, Func<string, bool> members, ICollection<string> notes)
    {
        var faults = new Faults();
        var agents = new Dictionary<string, int>();
        foreach (var column in columns.Where(column => !header[column].IsEmpty))
        {
            var name = header[column].Text;
            if (Labels.IsSummary(name) && !members(name))
            {
                notes.Add($"The column {Faults.Quote(name)} was skipped as a summary of the others.");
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

    /// <summary>A column of totals under any other name would double every sum.</summary>
    private static void RefuseTotal(Row header, List<int> agents, List<Row> rows, Func<string, bool> members)
    {
        static double Size(Cell cell) =>
            WrittenNumber.Read(cell) is var number && (number.WithPoint ?? number.WithComma) is { } value ? (double)value : 0;
        var sizes = rows.Take(20).Select(row => agents.ConvertAll(column => Size(row[column])))
            .Where(row => row.Count(size => size != 0) > 2)
            .DistinctBy(row => row.Sum())
            .Select(row => (Cells: row, Sum: row.Sum()))
            .ToList();
        foreach (var (at, column) in agents.Index().Where(agent => sizes.Count >= 3 && !members(header[agent.Item].Text)))
        {
            if (sizes.All(row => row.Cells[at] != 0 && Math.Abs((2 * row.Cells[at]) - row.Sum) <= 1e-6 * Math.Abs(row.Sum)))
            {
                throw Refusals.Ambiguous(
                    header.Place,
                    $"The column {Faults.Quote(header[column].Text)} is the sum of the others.",
                    "Delete it. If it is an agent, set the option layout to wide.");
            }
        }
    }
}
