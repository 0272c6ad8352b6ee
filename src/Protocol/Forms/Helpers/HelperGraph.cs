using BlindMean.Protocol.Graphs;

namespace BlindMean.Protocol.Forms.Helpers;

/// <summary>The graph of a session through helpers. Only all the helpers together can cut one participant off from another.</summary>
internal static class HelperGraph
{
    /// <summary>Joins each participant to each helper. The helpers take the last indices.</summary>
    public static Graph Create(int participants, int helpers) => Graph.FromEdges(
        participants + helpers,
        from participant in Enumerable.Range(0, participants)
        from helper in Enumerable.Range(participants, helpers)
        select (participant, helper));
}
