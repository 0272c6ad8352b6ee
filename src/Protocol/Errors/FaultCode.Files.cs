namespace BlindMean.Protocol;

// A graph file or a table that cannot be read, or can be read in two ways.
public sealed partial class FaultCode
{
    public static readonly FaultCode UnreadableFile = new("unreadable-file");
    public static readonly FaultCode AmbiguousFile = new("ambiguous-file");
    public static readonly FaultCode UnsupportedFormat = new("unsupported-format");
    public static readonly FaultCode EmptyFile = new("empty-file");
    public static readonly FaultCode FileTooLarge = new("file-too-large");
    public static readonly FaultCode InvalidRow = new("invalid-row");
    public static readonly FaultCode MissingColumn = new("missing-column");
    public static readonly FaultCode DuplicateColumn = new("duplicate-column");
    public static readonly FaultCode AmbiguousColumn = new("ambiguous-column");
    public static readonly FaultCode UnreadableTime = new("unreadable-time");
}
