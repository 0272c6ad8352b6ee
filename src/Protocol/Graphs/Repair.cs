using System.Diagnostics;
using BlindMean.Protocol.Graphs.Cuts;
using BlindMean.Protocol.Graphs.Repairs;

namespace BlindMean.Protocol.Graphs;

/// <summary>Finds few edges that make a graph withstand a number of colluders: the fewest possible for none or one.</summary>
public static class Repair
{
    private const string Place = "tolerate";

    /// <summary>New edges, lower end first and ascending, with which the graph was checked to be (tolerate + 1)-connected.</summary>
    /// <exception cref="RefusedException">No such graph exists within the limits, or finding one takes too much work.</exception>
    public static IReadOnlyList<(int From, int To)> EdgesToAdd(
        Graph graph, int tolerate, Limits limits, CancellationToken cancellation = default) =>
        EdgesToAdd(graph, tolerate, limits, new WorkBudget(WorkBudget.DefaultSteps, cancellation));

    internal static IReadOnlyList<(int From, int To)> EdgesToAdd(Graph graph, int tolerate, Limits limits, WorkBudget budget)
    {
        Tolerance.RequireNotNegative(tolerate, Place);
        if (tolerate > graph.AgentCount - 2)
        {
            throw new RefusedException(
                FaultCode.InvalidTolerate,
                Place,
                $"Tolerating {tolerate:N0} takes at least {tolerate + 2L:N0} agents, and the graph has {graph.AgentCount:N0}.",
                graph.AgentCount < 2 ? "Add agents." : $"Use at most {graph.AgentCount - 2:N0}, or add agents.");
        }

        RefuseAboveEdgeLimit(graph.EdgeCount + DegreeRepair.LowerBound(graph, tolerate + 1), limits);
        var edges = tolerate <= 1 ? Optimal(graph, tolerate) : CutRepair.Find(graph, tolerate + 1, budget);
        if (edges is null)
        {
            throw new RefusedException(
                FaultCode.TooMuchWork,
                Place,
                $"Repairing this graph to tolerate {tolerate:N0} takes more work than one request may do.",
                "Lower tolerate, or give the agents alone and use a generated graph.");
        }

        RefuseAboveEdgeLimit((long)graph.EdgeCount + edges.Count, limits);
        return [.. edges.Select(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To))).Order()];
    }

    private static List<(int From, int To)> Optimal(Graph graph, int tolerate)
    {
        var edges = BlockRepair.Connect(graph);
        if (tolerate == 1)
        {
            edges.AddRange(BlockRepair.Biconnect(graph.With(edges)));
        }

        var repaired = graph.With(edges);
        var holds = Components.Of(repaired).Count == 1 && (tolerate == 0 || new Blocks(repaired).Heads.Count == 1);
        return holds ? edges : throw new UnreachableException("The repaired graph still has a cut.");
    }

    private static void RefuseAboveEdgeLimit(long edges, Limits limits)
    {
        if (edges > limits.MaxEdges)
        {
            throw new RefusedException(
                FaultCode.TooManyEdges,
                Place,
                $"The repaired graph would have {edges:N0} edges or more, and the limit is {limits.MaxEdges:N0}.",
                "Lower tolerate, or ask the operator to raise Limits:MaxEdges.");
        }
    }
}
