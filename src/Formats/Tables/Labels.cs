using System.Text.RegularExpressions;
using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>What the words in a table usually mean.</summary>
internal static partial class Labels
{
    /// <summary>Headers of a column of agents, the likeliest first.</summary>
    private static readonly string[] AgentHeaders =
    [
        .. "agent,participant,,node,bus,meter,sensor,device,member,client,user,employee,customer,company".Split(',')
            .SelectMany(word => new[] { word, word + "id", word + "s" })
            .Where(word => word.Length > 1),
        "ids", "name", "names", "email",
    ];

    /// <summary>A header without its case, spaces, underscores and hyphens.</summary>
    public static string Key(string header) =>
        string.Concat(header.Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-'))).ToLowerInvariant();

    public static bool IsAgentHeader(string header) => header.Length < 30 && AgentHeaders.Contains(Key(header));

    /// <summary>The likeliest column of agents among <paramref name="columns"/>, or -1.</summary>
    public static int AgentColumn(Row header, IEnumerable<int> columns) => columns
        .Where(column => IsAgentHeader(header[column].Text))
        .OrderBy(column => Array.IndexOf(AgentHeaders, Key(header[column].Text)))
        .FirstOrDefault(-1);

    /// <summary>The column that an option names.</summary>
    public static int ColumnNamed(Row header, string name, string option) =>
        Array.FindIndex(header.Cells, cell => cell.Text == name) is >= 0 and var exact ? exact
        : Array.FindIndex(header.Cells, cell => Key(cell.Text) == Key(name)) is >= 0 and var near ? near
        : throw new RefusedException(
            FaultCode.MissingColumn,
            header.Place,
            $"There is no column {Faults.Quote(name)}.",
            $"Set the option {option} to a column's header.");

    /// <summary>Whether a row with this label sums up other rows.</summary>
    public static bool IsSummary(string label) => Summary().IsMatch(label);

    public static void AddSummaryFault(Row row, Faults faults) => faults.AddOrGiveUp(
        FaultCode.InvalidRow, row.Place, "This looks like a row of totals.", "Delete it. If it is an agent, move it up from the end.");

    /// <summary>Adds a fault unless the cell can be an agent's id.</summary>
    public static bool CheckAgent(Row row, int column, Faults faults)
    {
        var (message, fix) = row[column].Text switch
        {
            "" or "-" or "n/a" or "N/A" or "NaN" or "NULL" => ("The agent id is missing.", "Fill it in, or delete the row."),
            var id when !Names.IsValid(id) => ("The agent id is too long.", Names.Rule),
            ['#' or '%', ' ', ..] => ("The row is commented out.", "Delete it, or remove the mark."),
            var id when id.StartsWith("subtotal", StringComparison.OrdinalIgnoreCase) => ("This is a row of totals.", "Delete it."),
            var id when Damaged().IsMatch(id) =>
                ("The agent id is a spreadsheet error or a number in exponent form.", "Format the ids as text and enter it again."),
            _ => (null, ""),
        };
        if (message is not null)
        {
            faults.AddOrGiveUp(FaultCode.InvalidAgent, $"{row.Place}, column {column + 1}", message, fix);
        }

        return message is null;
    }

    [GeneratedRegex(
        @"\A((grand |sub-?)?totals?|sum|summe|gesamt|totale|totaal|somme|suma|average|mean|итого|合计|合計)(:| of .*| ?\(.*)?\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Summary();

    [GeneratedRegex(@"\A([0-9]([.,][0-9]+)?[eE]\+[0-9]+|#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!))\z")]
    private static partial Regex Damaged();
}
