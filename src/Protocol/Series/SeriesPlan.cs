using BlindMean.Contracts;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Series;

/// <summary>
/// A series' spec that has passed every check. Like <see cref="SessionPlan"/>, it lets an organiser work out the terms without
/// trusting the service. All that concerns one session is left to that plan, so a series knows nothing of forms.
/// </summary>
public sealed class SeriesPlan
{
    public const long DefaultKeepSeconds = 30 * 24 * 3600;

    private SeriesPlan(SeriesSpec spec, SessionPlan session) => (Spec, Session) = (spec, session);

    /// <summary>With <c>schedule</c> and <c>keepSeconds</c> filled in.</summary>
    public SeriesSpec Spec { get; }

    /// <summary>The plan of each session, until the graph changes.</summary>
    public SessionPlan Session { get; }

    /// <param name="stored">The graph that <c>graph.id</c> names.</param>
    /// <exception cref="RefusedException">With every fault that could be found.</exception>
    public static SeriesPlan From(SeriesSpec spec, NamedGraph? stored, Limits limits)
    {
        var faults = Check(spec);
        SessionPlan session;
        try
        {
            session = SessionPlan.From(spec, stored, limits);
        }
        catch (RefusedException refusal) when (faults.Count > 0)
        {
            throw new RefusedException([.. faults.Listed, .. refusal.Faults], faults.Count + refusal.Faults.Count) { Cut = refusal.Cut };
        }

        faults.ThrowIfAny();
        var schedule = spec.Schedule is null ? null : new Timetable(spec.Schedule).Schedule;
        return new SeriesPlan(spec with { Schedule = schedule, KeepSeconds = spec.KeepSeconds ?? DefaultKeepSeconds }, session);
    }

    /// <summary>The plan of each session on another graph. It asks the same question, and keeps the pins of those who are in it.</summary>
    /// <param name="terms">Null for a hosted series.</param>
    /// <exception cref="RefusedException">No session could run on that graph, or the members' devices would refuse it.</exception>
    public static SessionPlan OnGraph(SeriesSpec spec, SeriesTerms? terms, GraphSpec graph, NamedGraph? stored, Limits limits)
    {
        var named = stored?.Names ?? [.. graph.Agents ?? [], .. (graph.Edges ?? []).SelectMany(edge => new[] { edge.From, edge.To })];
        var present = named.Concat(spec.Helpers ?? []).ToHashSet(StringComparer.Ordinal);
        var pins = spec.PublicKeys?.Where(pin => present.Contains(pin.Key)).ToDictionary(StringComparer.Ordinal);
        var plan = SessionPlan.From(spec with { Graph = graph, PublicKeys = pins }, stored, limits);
        if (terms is { PinnedOnly: true }
            && named.Distinct().Where(name => !terms.PublicKeys.ContainsKey(name)).ToList() is [_, ..] strangers)
        {
            throw new RefusedException(
                FaultCode.UnpinnedMember,
                "graph",
                $"The series pins every member's key, and has none for {Names.List(strangers)}.",
                "Create a new series. The members' links promise them that nobody else joins this one.");
        }

        return plan;
    }

    /// <summary>Null for a hosted series.</summary>
    public SeriesTerms? TermsFor(string seriesId) => Session.TermsFor(seriesId) is not { } first ? null : new SeriesTerms
    {
        Common = SeriesAgreement.CommonTo(first, seriesId),
        PublicKeys = first.PinnedKeys.ToDictionary(pin => Session.Graph.Names[pin.Index], pin => pin.PublicKey, StringComparer.Ordinal),
        PinnedOnly = first.PinnedKeys.Count(pin => pin.Index < first.AgentCount) == first.AgentCount,
        Schedule = Spec.Schedule,
        Budget = Spec.Budget,
    };

    private static Faults Check(SeriesSpec spec)
    {
        var faults = new Faults();
        if (spec.Deadline is not null)
        {
            faults.Add(
                FaultCode.UnknownMember,
                "deadline",
                "A series has no deadline.",
                "Leave it out. A schedule sets each session's, and without one it is 7 days from the session's opening.");
        }

        if (spec.Schedule is not null)
        {
            Timetable.Check(spec.Schedule, faults);
        }

        NoiseBudget.Check(spec.Noise, spec.Budget, faults);
        return faults;
    }
}
