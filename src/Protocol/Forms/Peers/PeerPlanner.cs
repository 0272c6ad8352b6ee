using BlindMean.Contracts;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Forms.Peers;

internal class PeerPlanner : SealedPlanner
{
    public override int Tolerate(SessionSpec spec) => spec.Tolerate ?? 1;

    internal override SealedTerms TermsOf(SessionPlan plan, string sessionId) => base.TermsOf(plan, sessionId) with
    {
        Agents = plan.Graph.Names,
        Edges = plan.IsGenerated ? null : plan.Graph.Graph.Ends(),
    };

    internal override void CheckTerms(SealedTerms terms)
    {
        TermsRules.Require(
            terms.Agents?.Count == terms.AgentCount && AreDistinctNames(terms.Agents), "terms.agents", "Each agent must be named once.");
        TermsRules.Require(
            terms.Edges is null || AreAscendingEdges(terms.Edges, terms.AgentCount),
            "terms.edges",
            "They are not ascending pairs of agents.");
    }

    private protected override void CheckAgents(SessionSpec spec, IReadOnlyList<string>? participants, Limits limits, Faults faults)
    {
        if (participants?.Count > limits.MaxSealedPeers)
        {
            faults.Add(
                FaultCode.TooManyAgents,
                "graph",
                $"A sealed peer graph takes at most {limits.MaxSealedPeers:N0} agents.",
                "Run the session through helpers.");
        }
    }

    private static bool AreAscendingEdges(IReadOnlyList<int> ends, int agentCount)
    {
        var previous = (-1, -1);
        for (var i = 0; i + 1 < ends.Count; i += 2)
        {
            var (from, to) = (ends[i], ends[i + 1]);
            if (from < 0 || from >= to || to >= agentCount || (from, to).CompareTo(previous) <= 0)
            {
                return false;
            }

            previous = (from, to);
        }

        return ends.Count % 2 == 0;
    }
}
