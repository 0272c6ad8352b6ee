using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Release;

namespace BlindMean.Protocol.Sessions;

/// <summary>
/// A session's privacy report: its graph's, then its form's words, then its release's. The graph's part is stored, because
/// it is slow to work out. The rest is derived on each reading, so a session from an earlier release is held to today's rules.
/// </summary>
public static class SessionPrivacy
{
    /// <param name="status">Null for the session as it was created.</param>
    public static PrivacyReport Of(SessionRules rules, ReleasePlan release, SessionStatus? status)
    {
        var stored = rules.Form.Privacy.Limit(rules, status?.Privacy ?? rules.Privacy, status);
        var figures = FiguresOf(release, status);
        var colluders = Math.Min(stored.ToleratedColluders, figures.ToleratedColluders);
        var report = stored with
        {
            ToleratedColluders = colluders,
            Summary = $"{rules.Form.Privacy.Summary(rules.Terms, stored, colluders)} {figures.Summary}",
            Reveals = figures.Reveals,
            Warnings = Warnings(stored, rules.Terms),
            MinGroup = figures.MinGroup,
            Risks = [],
            Noise = figures.Noise,
        };
        return figures.Risks.Aggregate(report, WithRisk);
    }

    /// <summary>Adds a risk, and its message to the warnings.</summary>
    public static PrivacyReport WithRisk(this PrivacyReport report, PrivacyRisk risk) =>
        report with { Risks = [.. report.Risks ?? [], risk], Warnings = [.. report.Warnings ?? [], risk.Message] };

    /// <summary>A graph's report as a session stores it. It has all that an earlier release needs to serve it.</summary>
    public static PrivacyReport ToStore(PrivacyReport graph, SealedTerms? terms, IReadOnlyList<string>? reveals) => graph with
    {
        Summary = $"{Form.Of(terms).Privacy.WhoMasks} {graph.Summary}",
        Reveals = reveals,
        Warnings = Warnings(graph, terms),
    };

    /// <summary>
    /// A session that failed publishes nothing, however few inputs it had, so its report stays as it began. So does that of one
    /// in its sealed rounds, which can still take agents off the roster.
    /// </summary>
    private static Disclosure FiguresOf(ReleasePlan release, SessionStatus? status) => status switch
    {
        { Total: { } total } => release.Publish(total, status.Included).Disclose(),
        { Roster: not null, Round: null, Failure: null } => release.Disclose(status.Included),
        _ => release.Disclose(),
    };

    private static List<string> Warnings(PrivacyReport graph, SealedTerms? terms)
    {
        List<string> warnings = [];
        if (graph.CutAgents.Count > 0)
        {
            warnings.Add("The graph is weak. A single agent can split it, and learn the sum of each part that it cuts off: "
                + $"{Names.List(graph.CutAgents)}. Where only one agent of such a part has submitted, that is its value. "
                + "Repair the graph to remove this.");
        }

        warnings.AddRange(Form.Of(terms).Privacy.Warnings(terms));
        return warnings;
    }
}
