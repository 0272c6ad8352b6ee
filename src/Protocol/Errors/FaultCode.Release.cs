namespace BlindMean.Protocol;

// A spec that asks to publish more than its release allows.
public sealed partial class FaultCode
{
    public static readonly FaultCode InvalidMinGroup = new("invalid-min-group");
    public static readonly FaultCode InvalidWeightedOnly = new("invalid-weighted-only");
}
