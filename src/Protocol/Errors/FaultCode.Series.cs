namespace BlindMean.Protocol;

// A series that cannot be created or changed, or a session of it that is not to be had.
public sealed partial class FaultCode
{
    public static readonly FaultCode InvalidSchedule = new("invalid-schedule");
    public static readonly FaultCode NoSchedule = new("no-schedule");
    public static readonly FaultCode HasSchedule = new("has-schedule");
    public static readonly FaultCode NoSuchPeriod = new("no-such-period");
    public static readonly FaultCode TooEarly = new("too-early");
    public static readonly FaultCode NotOpened = new("not-opened");
    public static readonly FaultCode NotAMember = new("not-a-member");
    public static readonly FaultCode UnpinnedMember = new("unpinned-member");
    public static readonly FaultCode SessionDeleted = new("session-deleted");
}
