using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Rings;

namespace BlindMean.Protocol.Sealed;

/// <summary>A share in transit is a <see cref="SealedBox"/>. All shares of a session have one length.</summary>
public static class EncryptedShare
{
    public static int LengthIn(Ring ring) => Share.LengthIn(ring) + SealedBox.Overhead;
}
