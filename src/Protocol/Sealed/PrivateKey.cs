namespace BlindMean.Protocol.Sealed;

/// <summary>A <see cref="SealedKey"/> at rest.</summary>
public readonly record struct PrivateKey(byte[] Pkcs8)
{
    public override string ToString() => "[key]";
}
