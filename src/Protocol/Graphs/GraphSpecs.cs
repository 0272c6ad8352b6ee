using BlindMean.Contracts;

namespace BlindMean.Protocol.Graphs;

/// <summary>Reads the <c>graph</c> object of a request.</summary>
public static class GraphSpecs
{
    /// <summary>With fewer, the sum and an agent's own value give the other's away.</summary>
    public const int FewestAgents = 3;

    /// <summary>
    /// The graph that <c>edges</c> describes, listed agents first; for <c>agents</c> alone, the names with no edges.
    /// Null if it added a fault. <see cref="GraphSpec.Id"/> is the caller's to resolve, and the graph may be disconnected.
    /// </summary>
    /// <param name="place">The object's JSON path, which is empty at the root.</param>
    /// <param name="notes">Receives a sentence for each kind of edge that was dropped.</param>
    public static NamedGraph? Read(GraphSpec spec, string place, Limits limits, Faults faults, ICollection<string> notes)
    {
        var (agents, edges) = place.Length == 0 ? ("agents", "edges") : ($"{place}.agents", $"{place}.edges");
        if (spec is { Agents: null, Edges: null })
        {
            faults.Add(
                FaultCode.InvalidGraph,
                edges,
                "The graph has neither edges nor agents.",
                "Give edges, or agents for a generated graph.");
            return null;
        }

        var faultsBefore = faults.Count;
        var builder = new GraphBuilder(limits) { Place = () => agents };
        try
        {
            AddAgents(spec.Agents ?? [], agents, builder, faults);
            builder.Place = () => edges;
            AddEdges(spec.Edges ?? [], edges, listedOnly: spec.Agents is not null, builder, faults);
            if (faults.Count == faultsBefore && builder.AgentCount < FewestAgents)
            {
                faults.Add(
                    FaultCode.TooFewAgents,
                    spec.Agents is null ? edges : agents,
                    $"A graph needs at least {FewestAgents} agents, and this one has {builder.AgentCount}.",
                    "Add agents: between two, the sum gives each the other's value.");
            }

            return faults.Count == faultsBefore ? builder.Build(notes) : null;
        }
        catch (RefusedException pastLimit) when (pastLimit.Faults is [var fault])
        {
            faults.Add(fault);
            return null;
        }
    }

    private static void AddAgents(IReadOnlyList<string> agents, string place, GraphBuilder builder, Faults faults)
    {
        var enough = Enough(faults);
        for (var i = 0; i < agents.Count && faults.Count < enough; i++)
        {
            if (!Names.IsValid(agents[i]))
            {
                AddInvalidId(faults, $"{place}[{i}]");
            }
            else if (builder.Contains(agents[i]))
            {
                faults.Add(
                    FaultCode.DuplicateAgent,
                    $"{place}[{i}]",
                    $"{Faults.Quote(agents[i])} is listed twice.",
                    "List each agent once.");
            }
            else
            {
                builder.AddAgent(agents[i]);
            }
        }
    }

    private static void AddEdges(IReadOnlyList<Edge> edges, string place, bool listedOnly, GraphBuilder builder, Faults faults)
    {
        var enough = Enough(faults);
        for (var i = 0; i < edges.Count && faults.Count < enough; i++)
        {
            // Both ends are checked, so that both are reported.
            if (Accepts(edges[i].From, i, 0) & Accepts(edges[i].To, i, 1))
            {
                builder.AddEdge(edges[i].From, edges[i].To);
            }
        }

        bool Accepts(string name, int edge, int end)
        {
            if (!Names.IsValid(name))
            {
                AddInvalidId(faults, $"{place}[{edge}][{end}]");
                return false;
            }

            if (listedOnly && !builder.Contains(name))
            {
                faults.Add(
                    FaultCode.UnknownAgent,
                    $"{place}[{edge}][{end}]",
                    $"{Faults.Quote(name)} is not among the listed agents.",
                    "Correct the id, or add it to agents.");
                return false;
            }

            return true;
        }
    }

    /// <summary>Faulty entries count towards no limit, so a list is left once it has more than a reply can show.</summary>
    private static int Enough(Faults faults) => faults.Count + Faults.MaxListed + 1;

    private static void AddInvalidId(Faults faults, string place) =>
        faults.Add(FaultCode.InvalidAgent, place, "The agent id is empty or too long.", Names.Rule);
}
