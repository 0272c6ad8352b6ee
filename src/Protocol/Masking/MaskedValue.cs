namespace BlindMean.Protocol.Masking;

/// <summary>The paper's effective input s_i + a_i, as a ring element. On its own it is uniform, and tells nothing.</summary>
public readonly record struct MaskedValue(byte[] Element)
{
    public override string ToString() => "[masked value]";
}
