using BlindMean.Contracts;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Forms.Helpers;

internal sealed class HelpersPlanner : SealedPlanner
{
    private const int MaxHelpers = 32;

    public override int Tolerate(SessionSpec spec) => spec.Tolerate ?? Math.Max(1, spec.Helpers!.Count - 1);

    internal override string AdviceOnTolerate(int participants) => "Add agents, or use fewer helpers.";

    internal override long EdgeCount(SessionSpec spec, NamedGraph given) => (long)given.Names.Count * spec.Helpers!.Count;

    internal override NamedGraph Link(SessionSpec spec, NamedGraph given) =>
        new([.. given.Names, .. spec.Helpers!], HelperGraph.Create(given.Names.Count, spec.Helpers!.Count));

    internal override PrivacyReport Admit(SessionSpec spec, NamedGraph graph, Faults faults)
    {
        faults.ThrowIfAny();
        return HelpersPrivacy.OfGraph(spec.Helpers!);
    }

    internal override void CheckTerms(SealedTerms terms)
    {
        TermsRules.Require(
            terms.Helpers.Count >= 2 && AreDistinctNames(terms.Helpers),
            "terms.helpers",
            "There must be two or more, all different.");
        TermsRules.Require(
            terms.Tolerate == terms.Helpers.Count - 1, "terms.tolerate", "It must be the number of helpers less one.");
        TermsRules.Require(
            terms is { Agents: null, Edges: null, Dropouts: null }, "terms.helpers", "Helpers replace the peer graph.");
    }

    private protected override void CheckAgents(SessionSpec spec, IReadOnlyList<string>? participants, Limits limits, Faults faults)
    {
        var helpers = spec.Helpers!;
        if (helpers.Count >= 2 && spec.Tolerate >= 0 && spec.Tolerate != helpers.Count - 1)
        {
            faults.Add(
                FaultCode.InvalidTolerate,
                "tolerate",
                $"With these helpers it is {helpers.Count - 1}.",
                "Leave it out, or change the helpers.");
        }

        if (spec.Dropouts is not (null or 0))
        {
            faults.Add(
                FaultCode.InvalidDropouts,
                "dropouts",
                "Participants who go through helpers need not stay.",
                "Leave it out.");
        }

        if (!IsGenerated(spec))
        {
            Refuse("helpers", "Helpers replace the graph's edges.", "Give graph.agents alone, or leave out helpers.");
        }

        if (helpers.Count is < 2 or > MaxHelpers)
        {
            Refuse(
                "helpers",
                $"A session takes 2 to {MaxHelpers} helpers.",
                "Name two that will not collude, such as service and yourself.");
            return;
        }

        var taken = (participants ?? []).ToHashSet(StringComparer.Ordinal);
        foreach (var (position, helper) in helpers.Index())
        {
            if (!Names.IsValid(helper))
            {
                Refuse($"helpers[{position}]", "The name is empty or too long.", Names.Rule);
            }
            else if (!taken.Add(helper))
            {
                Refuse($"helpers[{position}]", $"{Faults.Quote(helper)} is already an agent or a helper.", "Choose another name.");
            }
        }

        void Refuse(string place, string message, string fix) => faults.Add(FaultCode.InvalidHelpers, place, message, fix);
    }
}
