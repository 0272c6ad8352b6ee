using BlindMean.Contracts;

namespace BlindMean.Protocol.Forms.Peers;

internal class PeerPrivacy : MaskingPrivacy
{
    internal override string WhoMasks => "Each participant's device masks its value, so the service never receives it.";

    public override string Summary(SealedTerms? terms) => terms!.Tolerate == 0
        ? $"{WhoMasks} The terms promise nothing against a curious agent."
        : $"{WhoMasks} The masks withstand a coalition of {terms.Tolerate:N0}.";

    public override IEnumerable<string> KeyWarnings(SealedTerms? terms) => WarnOfSwapping([.. Unpinned(terms!, terms!.Agents!, first: 0)]);
}
