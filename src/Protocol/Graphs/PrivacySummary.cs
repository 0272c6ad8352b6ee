using BlindMean.Contracts;
using BlindMean.Protocol.Graphs.Cuts;

namespace BlindMean.Protocol.Graphs;

/// <summary>The privacy report in words, for a reader who has never heard of a vertex cut.</summary>
internal sealed class PrivacySummary(NamedGraph graph)
{
    private const int MaxNamed = 6;
    private const int MaxUnquotedDigits = 20;
    private const string TooFew = "With fewer than 3 agents nothing is private: the sum gives every value away.";

    /// <summary>
    /// A graph's guarantee is about one sum of all agents. A session may publish more sums, of fewer inputs, so it claims less.
    /// The rest of the text names agents that only the whole graph could tell, so it is kept.
    /// </summary>
    public static string ForSession(PrivacyReport report, int colluders)
    {
        var claim = colluders == 0 ? "" : $"{Guarantee(colluders, "the sums that are published")} ";
        return report.Summary.Replace($"{Guarantee(report.Connectivity - 1)} ", claim, StringComparison.Ordinal);
    }

    public string Disconnected(Components components) => components.Count == 0
        ? TooFew
        : $"The graph is in {components.Count:N0} separate parts: no path leads from the largest to {List(components.Stranded())}. "
            + "It cannot run a session until they are linked, which a repair does.";

    /// <param name="cutOff">A group that the weakest cut separates from the rest.</param>
    public string Connected(Connectivity connectivity, int cutAgents, int[] cutOff)
    {
        if (graph.Names.Count < GraphSpecs.FewestAgents)
        {
            return TooFew;
        }

        if (connectivity.Cut.Length == 0)
        {
            return $"{Guarantee(connectivity.Proven - 1)} Every agent is linked to every other, so no graph does better.";
        }

        var secret = cutOff.Length == 1 ? $"the value of {List(cutOff)}" : $"the sum of the values of {List(cutOff)}";
        if (connectivity.Cut.Length == 1)
        {
            var who = cutAgents == 1 ? "One agent" : $"Each of {cutAgents:N0} agents";
            return $"If {List(connectivity.Cut)} is curious, it can work out {secret}. "
                + $"{who} can learn more than the overall sum without any help. A repair adds the links that prevent this.";
        }

        var caveat = connectivity.IsExact
            ? ""
            : " The search stopped at its work limit, so the graph may withstand more colluders than stated, but not fewer.";
        return $"{Guarantee(connectivity.Proven - 1)} If {List(connectivity.Cut)} collude, they can work out {secret}.{caveat}";
    }

    private static string Guarantee(int colluders, string learnt = "the sum of the others' values") => colluders == 1
        ? $"An agent on its own learns only {learnt}."
        : $"Up to {colluders:N0} agents who pool what they see learn only {learnt}.";

    private string List(int[] agents)
    {
        var named = agents.Length <= MaxNamed ? agents.Length : MaxNamed - 1;
        List<string> items = [.. agents.Take(named).Select(agent => Show(graph.Names[agent]))];
        if (named < agents.Length)
        {
            items.Add($"{agents.Length - named:N0} others");
        }

        return items.Count == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";
    }

    private static string Show(string name) => name.Length <= MaxUnquotedDigits && name.All(char.IsAsciiDigit) ? name : Faults.Quote(name);
}
