using BlindMean.Contracts;
using BlindMean.Protocol.Consensus;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Sessions;

/// <summary>
/// A session spec that has passed every check, with its defaults filled in and its graph built. The service and the
/// command line run this same code, which lets an organiser work out a session's terms without trusting the service.
/// </summary>
public sealed class SessionPlan
{
    /// <summary>The name of the helper that the service plays.</summary>
    public const string ServiceHelper = "service";

    private SessionPlan()
    {
    }

    public required SessionSpec Spec { get; init; }

    /// <summary>The participants, then the helpers.</summary>
    public required NamedGraph Graph { get; init; }

    public required LanePlan Lanes { get; init; }

    public required int Tolerate { get; init; }

    public required int MinAgents { get; init; }

    public required bool IsGenerated { get; init; }

    public required PrivacyReport Privacy { get; init; }

    /// <summary>An upper estimate of what the session stores, which counts against its tenant's quota.</summary>
    public required long StoredBytes { get; init; }

    public required IReadOnlyList<AgentKey> PinnedKeys { get; init; }

    public IReadOnlyList<string> Helpers => Spec.Helpers ?? [];

    public int Participants => Graph.Names.Count - Helpers.Count;

    /// <param name="stored">The graph that <c>graph.id</c> names.</param>
    /// <param name="now">If given, the deadline must come after it.</param>
    /// <exception cref="RefusedException">With every fault that could be found.</exception>
    public static SessionPlan From(SessionSpec spec, NamedGraph? stored, Limits limits, DateTimeOffset? now = null)
    {
        var faults = new Faults();
        if (spec.Name is { Length: > 0 } && !Names.IsValid(spec.Name))
        {
            faults.Add(FaultCode.InvalidName, "name", "The name is too long.", Names.Rule);
        }

        if (spec.Deadline <= now)
        {
            faults.Add(
                FaultCode.DeadlinePassed,
                "deadline",
                "The deadline is in the past.",
                "Give a later time, or leave it out for 7 days.");
        }

        var given = ReadGraph(spec.Graph, stored, limits, faults);
        var participants = given?.Names.Count ?? GraphSpecs.FewestAgents;
        var (tolerate, minAgents) = ReadThresholds(spec, given?.Names.Count, faults);
        var release = new ReleaseSpec(participants, tolerate, minAgents) { MinGroup = spec.MinGroup };
        var lanes = LanePlan.Compile(spec.Fields, release, limits, faults);
        var pinned = SealedRules.Check(spec, given?.Names, limits, faults);
        var generated = spec.Graph is { Id: null, Edges: null };
        if (given is not null && !generated)
        {
            GraphStrength.CheckConnected(given, faults);
        }

        faults.ThrowIfAny();

        var helpers = spec.Helpers ?? [];
        var edges = helpers.Count > 0 ? (long)participants * helpers.Count
            : generated ? GeneratedGraph.EdgeCount(participants, tolerate)
            : given!.Graph.EdgeCount;
        var storedBytes = SessionCost.Check(given!.Names, edges, lanes!.Ring, limits, faults);
        faults.ThrowIfAny();

        var graph = helpers.Count > 0 ? new NamedGraph([.. given.Names, .. helpers], HelperGraph.Create(participants, helpers.Count))
            : generated ? given with { Graph = GeneratedGraph.Create(participants, tolerate) }
            : given;
        MessageBudget.Check(spec.Consensus, graph.Graph, lanes.Ring, lanes.SumBits, limits, faults);
        var report = helpers.Count > 0 ? SessionPrivacy.ThroughHelpers(helpers)
            : generated ? PrivacyAnalysis.ReportGenerated(graph, tolerate)
            : PrivacyAnalysis.Report(graph);
        GraphStrength.ThrowIfWeakOrFaulty(report, tolerate, faults);

        return new SessionPlan
        {
            Spec = spec,
            Graph = graph,
            Lanes = lanes,
            Tolerate = tolerate,
            MinAgents = minAgents,
            IsGenerated = generated,
            Privacy = SessionPrivacy.Describe(report, spec, graph.Names, lanes.Release.Disclose().Reveals),
            StoredBytes = storedBytes,
            PinnedKeys = pinned,
        };
    }

    public SealedTerms TermsFor(string sessionId) => TermsAdditions.Versioned(new()
    {
        Version = 0,
        Session = sessionId,
        Name = Spec.Name,
        Fields = Lanes.Fields,
        AgentCount = Participants,
        Tolerate = Tolerate,
        MinAgents = MinAgents,
        MinGroup = Spec.MinGroup,
        Helpers = Helpers,
        Agents = Helpers.Count == 0 ? Graph.Names : null,
        Edges = IsGenerated ? null : Graph.Graph.Ends(),
        PinnedKeys = PinnedKeys,
    });

    private static NamedGraph? ReadGraph(GraphSpec spec, NamedGraph? stored, Limits limits, Faults faults)
    {
        if (spec.Id is not null && (spec.Agents is not null || spec.Edges is not null))
        {
            faults.Add(FaultCode.InvalidGraph, "graph", "A stored graph takes no agents or edges.", "Give id alone, or leave it out.");
            return null;
        }

        var graph = spec.Id is null
            ? GraphSpecs.Read(spec, "graph", limits, faults, [])
            : stored ?? throw new ArgumentNullException(nameof(stored));
        if (graph?.Names.Count < GraphSpecs.FewestAgents)
        {
            faults.Add(FaultCode.TooFewAgents, "graph.id", $"It has fewer than {GraphSpecs.FewestAgents} agents.", "Store a larger graph.");
            return null;
        }

        return graph;
    }

    private static (int Tolerate, int MinAgents) ReadThresholds(SessionSpec spec, int? participants, Faults faults)
    {
        int? byHelpers = spec.Helpers is { Count: >= 2 } ? spec.Helpers.Count - 1 : null;
        var tolerate = spec.Tolerate ?? byHelpers ?? (spec.Trust == Trust.Sealed ? 1 : 0);
        if (tolerate < 0)
        {
            faults.Add(FaultCode.InvalidTolerate, "tolerate", "It is negative.", "Give the number of colluders to withstand: 0 or more.");
        }
        else if (byHelpers is not null && tolerate != byHelpers)
        {
            faults.Add(
                FaultCode.InvalidTolerate,
                "tolerate",
                $"With these helpers it is {byHelpers}.",
                "Leave it out, or change the helpers.");
        }
        else if (tolerate > participants - 2)
        {
            faults.Add(
                FaultCode.GraphTooWeak,
                "tolerate",
                $"No graph of {participants:N0} agents withstands {tolerate:N0} colluders: two agents must remain to hide each other.",
                byHelpers is null ? $"Add agents, or set tolerate to {participants - 2} or less." : "Add agents, or use fewer helpers.");
            return (tolerate, GraphSpecs.FewestAgents);
        }

        var least = (int)Math.Clamp(tolerate + 2L, GraphSpecs.FewestAgents, int.MaxValue);
        if (spec.MinAgents < least)
        {
            faults.Add(
                FaultCode.InvalidMinAgents,
                "minAgents",
                $"It is below {least}, the larger of 3 and tolerate + 2.",
                "Raise it, or leave it out.");
        }
        else if (spec.MinAgents > participants)
        {
            faults.Add(
                FaultCode.InvalidMinAgents,
                "minAgents",
                $"It is above the {participants:N0} agents of the graph.",
                "Lower it, or add agents.");
        }

        return (tolerate, spec.MinAgents ?? least);
    }
}
