using System.Buffers.Binary;
using BlindMean.Protocol.Rings;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Forms.Recovery;

/// <summary>
/// What a peer sends along one edge when the session recovers from dropouts. It has three sealed parts:
/// <code>
/// the share, for the neighbour ‖ a piece each of the seed and the escrow key, for the neighbour ‖ the edge's two keys, in escrow
/// </code>
/// The escrow never leaves the service. The tenant holds every token, and could otherwise fetch all of a peer's escrows and
/// open them with the pieces of tolerate + 1 neighbours.
/// </summary>
/// <param name="Delivered">The first two parts.</param>
public readonly record struct RecoveryShare(byte[] Delivered, byte[] Escrow)
{
    /// <summary>Of a self-mask seed, an escrow key, or the key of one direction of an edge.</summary>
    public const int SecretLength = 32;

    public const int PieceLength = SecretLength + 1;

    private const int SealedPieces = (2 * PieceLength) + SealedBox.Overhead;
    private const int SealedKeys = (2 * SecretLength) + SealedBox.Overhead;

    internal static ReadOnlySpan<byte> PiecesLabel => "BlindMean pieces v2"u8;

    internal ReadOnlySpan<byte> Share => Delivered.AsSpan(..^SealedPieces);

    internal ReadOnlySpan<byte> Pieces => Delivered.AsSpan(^SealedPieces..);

    public static RecoveryShare Of(byte[] uploaded) => new(uploaded[..^SealedKeys], uploaded[^SealedKeys..]);

    public static int LengthIn(Ring ring) => DeliveredLengthIn(ring) + SealedKeys;

    internal static int DeliveredLengthIn(Ring ring) => EncryptedShare.LengthIn(ring) + SealedPieces;

    /// <summary>Binds escrowed keys to their session and their edge.</summary>
    internal static byte[] EscrowContext(Agreement agreement, int owner, int neighbour)
    {
        Span<byte> indices = stackalloc byte[8];
        BinaryPrimitives.WriteInt32BigEndian(indices, owner);
        BinaryPrimitives.WriteInt32BigEndian(indices[4..], neighbour);
        return [.. "BlindMean escrow v2"u8, .. agreement.Digest, .. indices];
    }
}
