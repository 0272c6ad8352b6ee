namespace BlindMean.Protocol.Masking;

/// <summary>The paper's s_i as a ring element, before masking.</summary>
public readonly record struct InputElement(byte[] Element)
{
    public override string ToString() => "[input]";
}
