using BlindMean.Contracts;
using BlindMean.Protocol.Graphs.Cuts;

namespace BlindMean.Protocol.Graphs;

/// <summary>Corollary 1 of the paper, applied: on a (t + 1)-connected graph, any t colluders learn only the others' sum.</summary>
public static class PrivacyAnalysis
{
    /// <summary>
    /// The same graph always gets the same report. Past a fixed amount of work, its connectivity is a lower bound.
    /// </summary>
    public static PrivacyReport Report(NamedGraph graph, CancellationToken cancellation = default) =>
        Report(graph, new WorkBudget(WorkBudget.DefaultSteps, cancellation));

    /// <summary>
    /// The report of the <see cref="GeneratedGraph"/> on these agents, from its construction. Only the names are read.
    /// </summary>
    public static PrivacyReport ReportGenerated(NamedGraph graph, int tolerate)
    {
        var agents = graph.Names.Count;
        var degree = GeneratedGraph.Connectivity(agents, tolerate);
        var cut = degree >= agents - 1 ? [] : GeneratedGraph.NeighboursOf(0, agents, tolerate);
        return Connected(graph, new Connectivity(degree, cut), cutAgents: [], cutOff: [0]);
    }

    /// <summary>A quicker report, whose search starts from a connectivity that is known and stops at one that is enough.</summary>
    internal static PrivacyReport Report(NamedGraph graph, int known, int enough) =>
        Report(graph, new WorkBudget(WorkBudget.DefaultSteps, CancellationToken.None), known, enough);

    internal static PrivacyReport Report(NamedGraph graph, WorkBudget budget, int known = 0, int enough = int.MaxValue)
    {
        var components = Components.Of(graph.Graph);
        var cutAgents = new Blocks(graph.Graph).CutAgents();
        if (components.Count != 1)
        {
            return new PrivacyReport
            {
                Components = components.Count,
                ConnectivityIsExact = true,
                CutAgents = graph.NamesOf(cutAgents),
                Summary = new PrivacySummary(graph).Disconnected(components),
            };
        }

        var connectivity = Connectivity.Of(graph.Graph, cutAgents, budget, known, enough);
        var smallestGroup = Components.Of(graph.Graph, connectivity.Cut).Groups().MinBy(group => group.Length)!;
        return Connected(graph, connectivity, cutAgents, smallestGroup);
    }

    private static PrivacyReport Connected(NamedGraph graph, Connectivity connectivity, int[] cutAgents, int[] cutOff) => new()
    {
        Components = 1,
        Connectivity = connectivity.Proven,
        ConnectivityIsExact = connectivity.IsExact,
        ToleratedColluders = Math.Max(0, connectivity.Proven - 1),
        WeakestCut = graph.NamesOf(connectivity.Cut),
        CutAgents = graph.NamesOf(cutAgents),
        Summary = new PrivacySummary(graph).Connected(connectivity, cutAgents.Length, cutOff),
    };
}
