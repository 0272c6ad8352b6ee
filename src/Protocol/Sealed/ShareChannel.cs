using System.Buffers.Binary;
using System.Security.Cryptography;
using BlindMean.Protocol.Masking;

namespace BlindMean.Protocol.Sealed;

/// <summary>
/// The private channel that the paper assumes on each edge: one ECDH agreement, then for each direction a key from
/// HKDF-SHA-256 (RFC 5869) and AES-256-GCM (NIST SP 800-38D). The context is both HKDF's info and GCM's associated data,
/// so a share opens only under the terms, the roster, the two seats and the two keys that it was made for.
/// </summary>
/// <param name="rosterDigest">Empty through helpers, where shares are sent before there is a roster.</param>
internal sealed class ShareChannel(Agreement agreement, byte[] rosterDigest, int ownIndex, SealedKey own, RemoteKey other) : IDisposable
{
    private readonly byte[] _secret = own.AgreeWith(other);
    private readonly byte[] _key = new byte[32];
    private readonly (int Index, byte[] Point) _own = (ownIndex, own.Point);
    private readonly (int Index, byte[] Point) _other = (other.Index, other.Point);

    public static ReadOnlySpan<byte> ShareLabel => "BlindMean share v1"u8;

    public static byte[] Context(
        ReadOnlySpan<byte> label,
        Agreement agreement,
        byte[] rosterDigest,
        (int Index, byte[] Point) from,
        (int Index, byte[] Point) to)
    {
        Span<byte> indices = stackalloc byte[8];
        BinaryPrimitives.WriteInt32BigEndian(indices, from.Index);
        BinaryPrimitives.WriteInt32BigEndian(indices[4..], to.Index);
        return [.. label, .. agreement.Digest, .. indices, .. from.Point, .. to.Point, .. rosterDigest];
    }

    public byte[] Encrypt(Share share) => Seal(ShareLabel, share.Bytes.Span);

    public bool TryDecrypt(ReadOnlySpan<byte> encrypted, out Share share)
    {
        var plain = encrypted.Length == EncryptedShare.LengthIn(agreement.Lanes.Ring) ? Open(ShareLabel, encrypted) : null;
        share = new Share(plain);
        return plain is not null;
    }

    /// <param name="label">Each label has keys of its own.</param>
    public byte[] Seal(ReadOnlySpan<byte> label, ReadOnlySpan<byte> plain)
    {
        var context = Context(label, agreement, rosterDigest, _own, _other);
        return SealedBox.Seal(KeyFor(context), plain, context);
    }

    public byte[]? Open(ReadOnlySpan<byte> label, ReadOnlySpan<byte> box)
    {
        var context = Context(label, agreement, rosterDigest, _other, _own);
        return SealedBox.Open(KeyFor(context), box, context);
    }

    /// <summary>The keys of the share sent and of the share received. They open nothing under any other label.</summary>
    public byte[] ShareKeys()
    {
        var sent = KeyFor(Context(ShareLabel, agreement, rosterDigest, _own, _other)).ToArray();
        return [.. sent, .. KeyFor(Context(ShareLabel, agreement, rosterDigest, _other, _own))];
    }

    public void Dispose()
    {
        CryptographicOperations.ZeroMemory(_secret);
        CryptographicOperations.ZeroMemory(_key);
    }

    /// <summary>Valid until the next call.</summary>
    private ReadOnlySpan<byte> KeyFor(byte[] context)
    {
        HKDF.DeriveKey(HashAlgorithmName.SHA256, _secret, _key, salt: [], context);
        return _key;
    }
}
