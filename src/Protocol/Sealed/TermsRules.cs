using System.Diagnostics.CodeAnalysis;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;

namespace BlindMean.Protocol.Sealed;

/// <summary>What terms must satisfy before a client acts on them. They come from the service, so nothing is assumed.</summary>
internal static class TermsRules
{
    public static LanePlan Check(SealedTerms terms)
    {
        Require(
            terms is { Session.Length: > 0, Fields: not null, Helpers: not null, PinnedKeys: not null }, "terms", "A member is missing.");
        if (TermsAdditions.VersionOf(terms) is var known && terms.Version != known)
        {
            throw new RefusedException(
                FaultCode.UnsupportedVersion,
                "terms.version",
                $"The session uses version {terms.Version} of the sealed protocol, and this client knows such terms as version {known}.",
                "Update the client.");
        }

        Require(terms.AgentCount <= Limits.Widest.MaxAgents, "terms.agentCount", "There are too many agents.");
        Require(terms.Tolerate >= 0, "terms.tolerate", "It is negative.");
        Require(
            terms.MinAgents >= Math.Max(3, terms.Tolerate + 2L) && terms.MinAgents <= terms.AgentCount,
            "terms.minAgents",
            "It must be at least 3 and tolerate + 2, and at most the number of agents.");

        if (terms.Helpers.Count > 0)
        {
            Require(
                terms.Helpers.Count >= 2 && AreDistinctNames(terms.Helpers), "terms.helpers", "There must be two or more, all different.");
            Require(terms.Tolerate == terms.Helpers.Count - 1, "terms.tolerate", "It must be the number of helpers less one.");
            Require(terms is { Agents: null, Edges: null }, "terms.helpers", "Helpers replace the peer graph.");
        }
        else
        {
            Require(
                terms.Agents?.Count == terms.AgentCount && AreDistinctNames(terms.Agents),
                "terms.agents",
                "Each agent must be named once.");
            Require(
                terms.Edges is null || AreAscendingEdges(terms.Edges, terms.AgentCount),
                "terms.edges",
                "They are not ascending pairs of agents.");
        }

        var previous = -1;
        foreach (var pin in terms.PinnedKeys)
        {
            Require(
                pin?.Index > previous && pin.Index < terms.AgentCount + terms.Helpers.Count && PublicKeys.TryParse(pin.PublicKey, out _),
                "terms.pinnedKeys",
                "They are not valid keys of agents in ascending order.");
            previous = pin.Index;
        }

        var faults = new Faults();
        var lanes = LanePlan.Compile(terms.Fields, ReleaseSpec.Of(terms), Limits.Widest, faults);
        Require(faults.Count == 0, "terms.fields", faults.Listed is [var first, ..] ? first.Message : "");
        return lanes!;
    }

    private static bool AreDistinctNames(IReadOnlyList<string> names) =>
        names.All(Names.IsValid) && names.Distinct().Count() == names.Count;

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

    private static void Require([DoesNotReturnIf(false)] bool holds, string place, string message)
    {
        if (!holds)
        {
            throw Agreement.Breach(FaultCode.InvalidTerms, place, message);
        }
    }
}
