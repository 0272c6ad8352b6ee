using BlindMean.Contracts;

namespace BlindMean.Protocol.Graphs;

/// <summary>
/// Theorem 1 of the paper, and its converse. A coalition knows every share on its own edges. Within each part that is left
/// without it the other shares cancel, so it learns that part's sum, and nothing finer.
/// </summary>
public static class Coalitions
{
    /// <exception cref="RefusedException">The coalition names an agent that the graph lacks.</exception>
    public static Exposure Expose(NamedGraph graph, IReadOnlyList<string> coalition)
    {
        var indices = graph.Names.Index().ToDictionary(agent => agent.Item, agent => agent.Index, StringComparer.Ordinal);
        var members = new HashSet<int>();
        var faults = new Faults();
        for (var i = 0; i < coalition.Count && faults.Count <= Faults.MaxListed; i++)
        {
            if (indices.TryGetValue(coalition[i], out var member))
            {
                members.Add(member);
            }
            else
            {
                faults.Add(
                    FaultCode.UnknownAgent,
                    $"coalition[{i}]",
                    $"The graph has no agent {Faults.Quote(coalition[i])}.",
                    "Write the id exactly as the graph has it.");
            }
        }

        faults.ThrowIfAny();
        var groups = Components.Of(graph.Graph, [.. members]).Groups();
        return new Exposure
        {
            IsVertexCut = groups.Length > 1,
            Groups = [.. groups.Select(graph.NamesOf)],
            Exposed = graph.NamesOf(groups.Where(group => group.Length == 1).Select(group => group[0])),
        };
    }
}
