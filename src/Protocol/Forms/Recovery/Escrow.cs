using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Forms.Recovery;

/// <summary>What one end of an edge uploaded for the other.</summary>
public sealed record EdgeEnd(int Index, byte[] PublicKey, RecoveryShare Sent);

/// <summary>Opens the edge between a dropout and a survivor, so that the survivor's masked value can be rid of it.</summary>
public static class Escrow
{
    /// <param name="escrowKey">The dropout's, from its neighbours' pieces.</param>
    /// <returns>The share that the dropout sent, and the one that it was sent.</returns>
    /// <exception cref="RefusedException"><c>bad-share</c>: a piece, a key or a share is not what the protocol calls for.</exception>
    public static (Share FromDropout, Share ToDropout) Open(
        CheckedRoster roster, byte[] escrowKey, EdgeEnd dropout, EdgeEnd survivor)
    {
        var agreement = roster.Agreement;
        var keys = SealedBox.Open(
            escrowKey, dropout.Sent.Escrow, RecoveryShare.EscrowContext(agreement, dropout.Index, survivor.Index))
            ?? throw Unopened();
        return (
            OpenShare(keys[..RecoveryShare.SecretLength], dropout, survivor),
            OpenShare(keys[RecoveryShare.SecretLength..], survivor, dropout));

        Share OpenShare(byte[] key, EdgeEnd from, EdgeEnd to)
        {
            var context = ShareChannel.Context(
                ShareChannel.ShareLabel, agreement, roster.Digest, (from.Index, from.PublicKey), (to.Index, to.PublicKey));
            return new Share(SealedBox.Open(key, from.Sent.Share, context) ?? throw Unopened());
        }

        RefusedException Unopened() => new(
            FaultCode.BadShare,
            "shares",
            $"The edge between {agreement.Describe(dropout.Index)}, who dropped out, and {agreement.Describe(survivor.Index)} "
                + "does not open, so a peer did not follow the protocol.",
            "Run a new session.");
    }
}
