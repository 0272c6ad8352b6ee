using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Peers;

namespace BlindMean.Protocol.Forms.Recovery;

/// <summary>
/// A peer's secrets are split with the threshold tolerate + 1, so a stronger graph buys dropouts, and no more
/// colluders.
/// </summary>
internal sealed class RecoveryPrivacy : PeerPrivacy
{
    private const string OnLargerCoalitions = "A coalition that can split the survivors' graph learns the sum of each part.";

    /// <summary>Pinning is refused here, so the warning names the way out.</summary>
    public override IEnumerable<string> KeyWarnings(SealedTerms? terms) =>
    [
        "Unpinned keys: an operator who swapped in keys of its own could read the shares. A session with dropouts cannot pin keys; "
            + "one through helpers can.",
    ];

    public override string Summary(SealedTerms? terms) => $"{base.Summary(terms)} {WhatRecoveryCosts(terms!)}";

    internal override PrivacyReport Limit(SessionRules rules, PrivacyReport graph, SessionStatus? status)
    {
        var peers = status?.Roster is null ? rules.Participants : status.Included + (status.LeftOut?.Length ?? 0);
        return graph with
        {
            ToleratedColluders = Math.Min(graph.ToleratedColluders, rules.Tolerate),
            ToleratedDropouts = graph.ToleratedDropouts
                ?? Math.Max(0, Math.Min(graph.Connectivity - rules.Tolerate - 1, peers - rules.Release.FewestOf(peers))),
        };
    }

    internal override string Summary(SealedTerms? terms, PrivacyReport stored, int colluders)
    {
        var guarantee = colluders == 0 ? "" : $" A coalition of {colluders:N0} learns only the sums that are published.";
        var beyond = terms!.Noise is null ? ", and outlasts more when that is safe" : "";
        var dropouts = stored.ToleratedDropouts switch
        {
            0 => "Too few came for the session to be sure of outlasting a dropout.",
            1 => $"The session finishes whichever one peer vanishes{beyond}.",
            var count => $"The session finishes whichever {count:N0} peers vanish{beyond}.",
        };
        return $"{WhoMasks}{guarantee} {OnLargerCoalitions} {dropouts} {WhatRecoveryCosts(terms)}";
    }

    private static string WhatRecoveryCosts(SealedTerms terms) =>
        $"Recovery from dropouts lets the operator, with any {terms.Tolerate + 1:N0} of a peer's neighbours, work out that peer's value. "
        + "It also trusts the service to name the survivors honestly.";
}
