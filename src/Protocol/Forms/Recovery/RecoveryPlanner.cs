using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Peers;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Forms.Recovery;

/// <summary>To outlast any d dropouts and still withstand t colluders, a graph must be (t + d + 1)-connected.</summary>
internal sealed class RecoveryPlanner : PeerPlanner
{
    /// <summary>A generated graph's degree is the next even number above this, and a peer has a piece for each neighbour.</summary>
    private const int MaxRemovals = Shamir.MaxPieces - 2;

    private const int MaxEdgesNamed = 10;

    private protected override int DefaultRoundTimeoutSeconds => 300;

    public override int Removals(SessionSpec spec) => (int)Math.Min((long)Tolerate(spec) + spec.Dropouts!.Value, int.MaxValue);

    internal override PrivacyReport Admit(SessionSpec spec, NamedGraph graph, Faults faults)
    {
        var busiest = Enumerable.Range(0, graph.Names.Count).MaxBy(graph.Graph.DegreeOf);
        if (graph.Graph.DegreeOf(busiest) > Shamir.MaxPieces)
        {
            faults.Add(
                FaultCode.InvalidDropouts,
                "graph",
                $"With dropouts a peer has at most {Shamir.MaxPieces} neighbours, and {Faults.Quote(graph.Names[busiest])} has more.",
                "Remove some of its edges, or give the agents alone and use a generated graph.");
        }

        var report = Analyse(spec, graph);
        if (!GraphStrength.Withstands(report, Removals(spec)))
        {
            throw new RefusedException([TooWeak(spec, graph, report), .. faults.Listed], faults.Count + 1) { Cut = report.WeakestCut };
        }

        faults.ThrowIfAny();
        return report;
    }

    internal override SealedTerms TermsOf(SessionPlan plan, string sessionId) =>
        base.TermsOf(plan, sessionId) with { Dropouts = plan.Spec.Dropouts };

    internal override void CheckTerms(SealedTerms terms)
    {
        base.CheckTerms(terms);
        TermsRules.Require(
            terms.Dropouts > 0 && (long)terms.Tolerate + terms.Dropouts <= MaxRemovals, "terms.dropouts", "It is out of range.");
        TermsRules.Require(
            terms.PinnedKeys.Count == 0, "terms.dropouts", "Recovery from dropouts cannot keep the promise of pinned keys.");
        TermsRules.Require(
            terms.Edges?.CountBy(end => end).Any(degree => degree.Value > Shamir.MaxPieces) != true,
            "terms.edges",
            "A peer has too many neighbours.");
    }

    private protected override void CheckAgents(SessionSpec spec, IReadOnlyList<string>? participants, Limits limits, Faults faults)
    {
        base.CheckAgents(spec, participants, limits, faults);
        var needed = spec.MinAgents ?? Math.Max(GraphSpecs.FewestAgents, Tolerate(spec) + 2L);
        if (spec.Dropouts < 0)
        {
            Refuse("It is negative.", "Give the number of peers who may vanish, or leave it out.");
        }
        else if (Removals(spec) > MaxRemovals)
        {
            Refuse(
                $"Together, tolerate and dropouts may come to at most {MaxRemovals}.",
                "Lower it. A session outlasts many more random dropouts than it promises to.");
        }
        else if (participants?.Count - needed is >= 0 and var spare && spec.Dropouts > spare)
        {
            Refuse(
                $"A result needs {needed:N0} of the {participants!.Count:N0} agents, so at most {spare:N0} can drop out.",
                "Lower dropouts, minAgents or tolerate, or add agents.");
        }

        if (spec.PublicKeys is { Count: > 0 })
        {
            Refuse(
                "Pinned keys promise to resist a service that lies. Recovery cannot keep that promise: a service that showed "
                    + "different survivors to different peers could expose one of them.",
                "Leave out publicKeys or dropouts. Through helpers, a session has pinned keys and needs nobody to stay.");
        }

        void Refuse(string message, string fix) => faults.Add(FaultCode.InvalidDropouts, "dropouts", message, fix);
    }

    private Fault TooWeak(SessionSpec spec, NamedGraph graph, PrivacyReport report)
    {
        var removals = Removals(spec);
        var cut = report.WeakestCut.Count <= removals
            ? $"without {Names.List(report.WeakestCut)} it falls apart"
            : $"it is proven to outlast the loss of only {report.ToleratedColluders:N0}";
        return new Fault(
            FaultCode.GraphTooWeak,
            "dropouts",
            $"With tolerate {Tolerate(spec):N0} and dropouts {spec.Dropouts:N0}, the graph must stay connected without any "
                + $"{removals:N0} agents, and {cut}.",
            $"{EdgesToAdd(graph, removals)}POST /v1/graphs/{{id}}/repair with tolerate {removals} stores a repaired copy. "
                + "Or lower dropouts.");
    }

    private static string EdgesToAdd(NamedGraph graph, int removals)
    {
        try
        {
            var edges = Repair.EdgesToAdd(graph.Graph, removals, Limits.Widest);
            var named = edges.Take(MaxEdgesNamed)
                .Select(edge => $"{Faults.Quote(graph.Names[edge.From])}–{Faults.Quote(graph.Names[edge.To])}");
            var more = edges.Count > MaxEdgesNamed ? $" and {edges.Count - MaxEdgesNamed:N0} more" : "";
            return edges.Count == 0 ? "" : $"Add the edges {string.Join(", ", named)}{more}. ";
        }
        catch (RefusedException)
        {
            // The repair is only advice here. Its own route says why it found none.
            return "";
        }
    }
}
