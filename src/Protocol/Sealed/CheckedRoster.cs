using System.Security.Cryptography;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Peers;

namespace BlindMean.Protocol.Sealed;

/// <summary>
/// A roster that is large enough for the terms, and the masking graph on it. The service chooses the roster, so a
/// client derives its neighbours itself. It is immutable, so all agents in a process can share one.
/// </summary>
public sealed class CheckedRoster
{
    private readonly int[] _members;

    /// <exception cref="RefusedException"><c>invalid-roster</c> or <c>too-few-inputs</c>.</exception>
    public CheckedRoster(Agreement agreement, Roster roster)
    {
        var (terms, bits) = (agreement.Terms, roster.Included);
        if (bits?.Length != (terms.AgentCount + 7) / 8 || (terms.AgentCount % 8 > 0 && bits[^1] >> (terms.AgentCount % 8) != 0))
        {
            throw Agreement.Breach(FaultCode.InvalidRoster, "roster", "It does not hold one bit for each participant.");
        }

        _members = [.. new AgentSet(bits).Members];
        if (_members.Length < terms.MinAgents)
        {
            throw Agreement.Breach(
                FaultCode.TooFewInputs,
                "roster",
                $"It includes {_members.Length:N0} participants, and the terms promise at least {terms.MinAgents:N0}.");
        }

        (Agreement, Digest) = (agreement, SHA256.HashData(bits));
        Graph = new PeerGraph(terms, new AgentSet(bits));
    }

    public Agreement Agreement { get; }

    /// <summary>SHA-256 of the roster's bytes.</summary>
    public byte[] Digest { get; }

    /// <summary>Ascending.</summary>
    public IReadOnlyList<int> Members => _members;

    /// <summary>Only peers use it.</summary>
    internal PeerGraph Graph { get; }

    /// <summary>The roster of a session that nobody misses.</summary>
    public static CheckedRoster Everyone(Agreement agreement)
    {
        var count = agreement.Terms.AgentCount;
        return new CheckedRoster(agreement, new Roster(AgentSet.Of(count, Enumerable.Range(0, count)).Bitmap));
    }

    /// <summary>The refusal of a helper or a peer that is asked to mask for a second roster.</summary>
    public static RefusedException Second() =>
        Agreement.Breach(
            FaultCode.SecondRoster,
            "roster",
            "This agent has masked for another roster, and two answers could expose an input.");

    /// <summary>A peer's neighbours on the roster, ascending. There are always more of them than <c>tolerate</c>.</summary>
    /// <exception cref="RefusedException"><c>not-on-roster</c> or <c>graph-too-weak</c>.</exception>
    public int[] NeighboursOf(int peer)
    {
        if (Array.BinarySearch(_members, peer) < 0)
        {
            throw new RefusedException(
                FaultCode.NotOnRoster, "roster", $"It leaves out {Agreement.Describe(peer)}.", "Ask the organiser for a new session.");
        }

        // A service that drops the right agents could leave a small part, or a small cut. Corollary 1 on what remains rules
        // out both: a (t + 1)-connected graph is in one part, which has minAgents members, each with more than t neighbours.
        var tolerate = Agreement.Terms.Tolerate;
        if (!Graph.IsGenerated && Graph.Report.Connectivity <= tolerate)
        {
            throw Agreement.Breach(
                FaultCode.GraphTooWeak,
                "roster",
                $"Without those that it leaves out, the graph does not withstand a coalition of {tolerate:N0}.");
        }

        return Graph.NeighboursOf(peer);
    }
}
