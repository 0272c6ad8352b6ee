namespace BlindMean.Protocol;

// Single sign-on, and replacing invitations.
public sealed partial class FaultCode
{
    public static readonly FaultCode SignOnOff = new("sign-on-off");
    public static readonly FaultCode AlreadyLinked = new("already-linked");
    public static readonly FaultCode TooManyReissues = new("too-many-reissues");
}
