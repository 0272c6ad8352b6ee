using BlindMean.Contracts;

namespace BlindMean.Protocol.Sessions;

/// <summary>Turns a graph's privacy report into a session's: who masks, what is revealed, and what weakens it.</summary>
public static class SessionPrivacy
{
    /// <summary>However strong the graph, a coalition must leave two inputs to hide each other.</summary>
    public static PrivacyReport AfterClose(PrivacyReport report, int included)
    {
        var most = Math.Max(0, included - 2);
        return report.ToleratedColluders <= most ? report : report with
        {
            ToleratedColluders = most,
            Summary = $"{report.Summary} But only {included} inputs were included, "
                + $"so a coalition of more than {most} could work out the rest.",
        };
    }

    /// <summary>The report of a sealed peer session whose graph lost its no-shows.</summary>
    public static PrivacyReport OnRoster(PrivacyReport session, PrivacyReport rosterGraph) => rosterGraph with
    {
        Summary = $"{WhoMasks(Trust.Sealed)} {rosterGraph.Summary}",
        Reveals = session.Reveals,
        Warnings = [.. (session.Warnings ?? []).Union(WeakGraphWarnings(rosterGraph))],
    };

    internal static PrivacyReport ThroughHelpers(IReadOnlyList<string> helpers) => new()
    {
        Components = 1,
        Connectivity = helpers.Count,
        ConnectivityIsExact = true,
        ToleratedColluders = helpers.Count - 1,
        WeakestCut = helpers,
        Summary = $"Each value is split among the helpers {Names.List(helpers)}. It stays hidden unless all of them collude.",
    };

    internal static PrivacyReport Describe(
        PrivacyReport graph, SessionSpec spec, IReadOnlyList<string> names, IReadOnlyList<string> reveals) =>
        graph with
        {
            Summary = $"{WhoMasks(spec.Trust)} {graph.Summary}",
            Reveals = reveals,
            Warnings = [.. WeakGraphWarnings(graph), .. UnpinnedKeyWarnings(spec, names)],
        };

    private static string WhoMasks(Trust trust) => trust == Trust.Hosted
        ? "The service masks the values, so its operator could see them."
        : "Each participant's device masks its value, so the service never receives it.";

    private static IEnumerable<string> WeakGraphWarnings(PrivacyReport graph)
    {
        if (graph.CutAgents.Count > 0)
        {
            yield return "The graph is weak. A single agent can split it, and learn the sum of each part that it cuts off: "
                + $"{Names.List(graph.CutAgents)}. Where only one agent of such a part has submitted, that is its value. "
                + "Repair the graph to remove this.";
        }
    }

    private static IEnumerable<string> UnpinnedKeyWarnings(SessionSpec spec, IReadOnlyList<string> names)
    {
        if (spec.Trust != Trust.Sealed)
        {
            yield break;
        }

        var helpers = spec.Helpers ?? [];
        bool Unpinned(string name) => spec.PublicKeys?.ContainsKey(name) != true;
        var recipients = (helpers.Count > 0 ? helpers.Where(name => name != SessionPlan.ServiceHelper) : names).Where(Unpinned).ToList();
        if (recipients.Count > 0)
        {
            yield return $"Unpinned keys: the keys of {Names.List(recipients)} are not pinned. "
                + "An operator who swapped in keys of its own could read the shares sent to them.";
        }

        if (helpers.Count > 0 && names.SkipLast(helpers.Count).Any(Unpinned))
        {
            yield return "Unpinned keys: the participants' keys are not pinned, so a helper cannot tell real participants from seats "
                + "that the operator or the organiser filled.";
        }
    }
}
