namespace BlindMean.Protocol;

// What the client library and the command line report by themselves.
public sealed partial class FaultCode
{
    public static readonly FaultCode InvalidUrl = new("invalid-url");
    public static readonly FaultCode InvalidId = new("invalid-id");
    public static readonly FaultCode InvalidInvitation = new("invalid-invitation");
    public static readonly FaultCode WrongRole = new("wrong-role");
    public static readonly FaultCode Unreachable = new("unreachable");
    public static readonly FaultCode BadResponse = new("bad-response");
    public static readonly FaultCode StateUnavailable = new("state-unavailable");
    public static readonly FaultCode NoKey = new("no-key");
    public static readonly FaultCode NoFile = new("no-file");
    public static readonly FaultCode FileExists = new("file-exists");
    public static readonly FaultCode FileError = new("file-error");
    public static readonly FaultCode DuplicateField = new("duplicate-field");
    public static readonly FaultCode Declined = new("declined");
}
