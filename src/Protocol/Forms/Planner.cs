using BlindMean.Contracts;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Forms;

/// <summary>
/// A form's part in checking a spec and building its graph. By default that is the graph given, or one generated for a bare
/// list of agents.
/// </summary>
public abstract class Planner
{
    /// <summary>The colluders that the graph must withstand, with the form's default filled in.</summary>
    public abstract int Tolerate(SessionSpec spec);

    /// <summary>How many agents the graph must be able to lose without falling apart.</summary>
    public virtual int Removals(SessionSpec spec) => Tolerate(spec);

    /// <summary>Null for a form with no round after the close.</summary>
    public virtual int? RoundTimeoutSeconds(SessionSpec spec) => null;

    /// <summary>Checks the members that only some forms take.</summary>
    /// <param name="participants">Null if the graph was refused.</param>
    /// <returns>The pinned keys, by ascending index.</returns>
    internal abstract IReadOnlyList<AgentKey> Check(
        SessionSpec spec, IReadOnlyList<string>? participants, Limits limits, Faults faults);

    /// <summary>What to do about a <c>tolerate</c> that so few participants cannot meet.</summary>
    internal virtual string AdviceOnTolerate(int participants) => $"Add agents, or set tolerate to {participants - 2} or less.";

    /// <summary>The size of <see cref="Link"/>'s graph, so that one past a limit is never built.</summary>
    internal virtual long EdgeCount(SessionSpec spec, NamedGraph given) =>
        IsGenerated(spec) ? GeneratedGraph.EdgeCount(given.Names.Count, Removals(spec)) : given.Graph.EdgeCount;

    internal virtual NamedGraph Link(SessionSpec spec, NamedGraph given) =>
        IsGenerated(spec) ? given with { Graph = GeneratedGraph.Create(given.Names.Count, Removals(spec)) } : given;

    /// <summary>Who could learn what on the linked graph.</summary>
    /// <exception cref="RefusedException">The graph is too weak for the spec, or there are faults already.</exception>
    internal virtual PrivacyReport Admit(SessionSpec spec, NamedGraph graph, Faults faults)
    {
        var report = Analyse(spec, graph);
        GraphStrength.ThrowIfWeakOrFaulty(report, Tolerate(spec), faults);
        return report;
    }

    /// <summary>What a device agrees to. Null if the form has no terms.</summary>
    internal virtual SealedTerms? TermsOf(SessionPlan plan, string sessionId) => null;

    /// <summary>The form's part of what terms must satisfy before a device acts on them.</summary>
    internal virtual void CheckTerms(SealedTerms terms)
    {
    }

    internal static bool IsGenerated(SessionSpec spec) => spec.Graph is { Id: null, Edges: null };

    private protected PrivacyReport Analyse(SessionSpec spec, NamedGraph graph) =>
        IsGenerated(spec) ? PrivacyAnalysis.ReportGenerated(graph, Removals(spec)) : PrivacyAnalysis.Report(graph);
}
