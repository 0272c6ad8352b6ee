using BlindMean.Contracts;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Forms.Recovery;

/// <summary>
/// The peers whose masked values count, once a device has seen that unmasking their sum is safe. It is immutable, so all
/// agents in a process can share one.
/// </summary>
public sealed class CheckedSurvivors
{
    private readonly AgentSet _members;

    /// <exception cref="RefusedException">They are malformed, too few, not all on the roster, or too weakly linked.</exception>
    public CheckedSurvivors(CheckedRoster roster, Roster survivors)
    {
        var enough = new CheckedRoster(roster.Agreement, survivors);
        if (enough.Members.Except(roster.Members).Any())
        {
            throw Agreement.Breach(FaultCode.InvalidSurvivors, "survivors", "They include someone who is not on the roster.");
        }

        if (enough.Members.Count < ReleaseSpec.Of(roster.Agreement.Terms).FewestOf(roster.Members.Count))
        {
            throw Agreement.Breach(
                FaultCode.TooFewInputs, "survivors", "They are too few for their noise to add up to what the terms promise.");
        }

        _members = new AgentSet(survivors.Included);
        if (roster.Graph.ReportAmong(_members).Connectivity <= roster.Agreement.Terms.Tolerate)
        {
            throw Agreement.Breach(
                FaultCode.GraphTooWeak,
                "survivors",
                $"Their graph does not withstand a coalition of {roster.Agreement.Terms.Tolerate:N0}.");
        }

        Digest = enough.Digest;
    }

    /// <summary>SHA-256 of their bitmap.</summary>
    public byte[] Digest { get; }

    /// <summary>The refusal of a peer that is asked to release pieces for a second set of survivors.</summary>
    public static RefusedException Second() => Agreement.Breach(
        FaultCode.SecondSurvivors,
        "survivors",
        "This peer has answered for other survivors, and two answers could expose an input.");

    public bool Has(int peer) => _members.Has(peer);
}
