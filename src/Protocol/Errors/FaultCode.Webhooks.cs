namespace BlindMean.Protocol;

// A webhook that cannot be created.
public sealed partial class FaultCode
{
    public static readonly FaultCode UnknownEvent = new("unknown-event");
    public static readonly FaultCode PrivateAddress = new("private-address");
}
