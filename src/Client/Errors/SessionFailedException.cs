using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Client;

/// <summary>A session ended with no result. The code is that of its failure, such as <c>peer-vanished</c>.</summary>
public sealed class SessionFailedException : BlindMeanException
{
    internal SessionFailedException(Session session)
        : base(session.Failure?.Code ?? FaultCode.SessionFailed, session.Failure?.Detail ?? "The session failed.") => Session = session;

    /// <summary>The failed session.</summary>
    public Session Session { get; }
}
