using BlindMean.Contracts;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Protocol.Sessions;

/// <summary>Corollary 1 as a rule of admission: to withstand t colluders, a session's graph must be (t + 1)-connected.</summary>
public static class GraphStrength
{
    private const string RepairAdvice = "Add edges: POST /v1/graphs/{id}/repair finds few that do it.";

    public static bool Withstands(PrivacyReport report, int tolerate) => report.Connectivity > tolerate;

    /// <summary>Why a graph does not withstand that many colluders.</summary>
    public static string Weakness(PrivacyReport report, int tolerate) =>
        report.Components > 1 ? $"The graph falls into {report.Components:N0} parts."
        : report.WeakestCut.Count is > 0 and var size && size <= tolerate
            ? $"The graph does not withstand a coalition of {tolerate:N0}: without {Names.List(report.WeakestCut)} it falls apart."
            : $"The graph is proven to withstand a coalition of {report.ToleratedColluders:N0}, and not of {tolerate:N0}.";

    internal static void CheckConnected(NamedGraph graph, Faults faults)
    {
        var components = Components.Of(graph.Graph);
        if (components.Count > 1)
        {
            var stranded = graph.NamesOf(components.Stranded());
            faults.Add(
                FaultCode.GraphDisconnected,
                "graph",
                $"The graph is not connected: it has {components.Count:N0} parts, and no path joins {Names.List(stranded)} to the largest.",
                RepairAdvice);
        }
    }

    internal static void ThrowIfWeakOrFaulty(PrivacyReport report, int tolerate, Faults faults)
    {
        if (!Withstands(report, tolerate))
        {
            var weak = new Fault(FaultCode.GraphTooWeak, "tolerate", Weakness(report, tolerate), $"{RepairAdvice} Or lower tolerate.");
            throw new RefusedException([weak, .. faults.Listed], faults.Count + 1) { Cut = report.WeakestCut };
        }

        faults.ThrowIfAny();
    }
}
