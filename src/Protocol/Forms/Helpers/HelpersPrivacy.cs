using BlindMean.Contracts;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Forms.Helpers;

internal sealed class HelpersPrivacy : MaskingPrivacy
{
    internal override string WhoMasks => "Each participant's device masks its value, so the service never receives it.";

    /// <summary>On the graph that joins each participant to each helper, only all the helpers together are a cut.</summary>
    public static PrivacyReport OfGraph(IReadOnlyList<string> helpers) => new()
    {
        Components = 1,
        Connectivity = helpers.Count,
        ConnectivityIsExact = true,
        ToleratedColluders = helpers.Count - 1,
        WeakestCut = helpers,
        Summary = $"Each value is split among the helpers {Names.List(helpers)}. Together they could read it.",
    };

    public override string Summary(SealedTerms? terms) => $"{WhoMasks} {TrustIn(terms!).Summary}";

    public override IReadOnlyList<string> Holders(SealedTerms? terms) => TrustIn(terms!).Lines;

    public override IEnumerable<string> KeyWarnings(SealedTerms? terms) =>
        WarnOfSwapping([.. Unpinned(terms!, terms!.Helpers, terms.AgentCount).Where(name => name != SessionPlan.ServiceHelper)]);

    internal override IEnumerable<string> Warnings(SealedTerms? terms)
    {
        const string Seats = "Unpinned keys: the participants' keys are not pinned, so a helper cannot tell real participants from seats "
            + "that the operator or the organiser filled.";
        var areAllPinned = terms!.PinnedKeys.Count(pin => pin.Index < terms.AgentCount) == terms.AgentCount;
        return areAllPinned ? KeyWarnings(terms) : KeyWarnings(terms).Append(Seats);
    }

    internal override string Summary(SealedTerms? terms, PrivacyReport stored, int colluders) => $"{WhoMasks} {TrustIn(terms!)}";

    private static HelperTrust TrustIn(SealedTerms terms) => new(terms.Helpers, terms.AgentCount, terms.PinnedKeys);
}
