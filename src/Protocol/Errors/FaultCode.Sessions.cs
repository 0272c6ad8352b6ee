namespace BlindMean.Protocol;

// A session that cannot be created, a call that its state does not allow, or the reason why it failed.
public sealed partial class FaultCode
{
    public static readonly FaultCode DeadlinePassed = new("deadline-passed");
    public static readonly FaultCode InvalidMinAgents = new("invalid-min-agents");
    public static readonly FaultCode SessionTooLarge = new("session-too-large");
    public static readonly FaultCode OverMessageBudget = new("over-message-budget");
    public static readonly FaultCode AlreadySubmitted = new("already-submitted");
    public static readonly FaultCode InputsClosed = new("inputs-closed");
    public static readonly FaultCode TooFewInputs = new("too-few-inputs");
    public static readonly FaultCode NotCompleted = new("not-completed");
    public static readonly FaultCode WrongTrust = new("wrong-trust");
    public static readonly FaultCode SessionFailed = new("session-failed");
    public static readonly FaultCode InputLost = new("input-lost");
    public static readonly FaultCode ImpossibleTotal = new("impossible-total");
}
