namespace BlindMean.Protocol;

// A graph that cannot carry a session.
public sealed partial class FaultCode
{
    public static readonly FaultCode InvalidGraph = new("invalid-graph");
    public static readonly FaultCode InvalidAgent = new("invalid-agent");
    public static readonly FaultCode UnknownAgent = new("unknown-agent");
    public static readonly FaultCode DuplicateAgent = new("duplicate-agent");
    public static readonly FaultCode TooFewAgents = new("too-few-agents");
    public static readonly FaultCode TooManyAgents = new("too-many-agents");
    public static readonly FaultCode TooManyEdges = new("too-many-edges");
    public static readonly FaultCode GraphDisconnected = new("graph-disconnected");
    public static readonly FaultCode GraphTooWeak = new("graph-too-weak");
    public static readonly FaultCode InvalidTolerate = new("invalid-tolerate");
    public static readonly FaultCode TooMuchWork = new("too-much-work");
    public static readonly FaultCode TooLargeToDraw = new("too-large-to-draw");
}
