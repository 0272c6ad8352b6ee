using BlindMean.Contracts;

namespace BlindMean.Client;

/// <summary>How one session of a series ended for a member. It has either a <see cref="Session"/> or an <see cref="Error"/>.</summary>
public sealed class SessionOutcome
{
    internal SessionOutcome(int number, Session? session, BlindMeanException? error) => (Number, Session, Error) = (number, session, error);

    /// <summary>The session's number.</summary>
    public int Number { get; }

    /// <summary>The completed session.</summary>
    public Session? Session { get; }

    /// <summary>Why the session failed, or why the member could not or would not do its part.</summary>
    public BlindMeanException? Error { get; }
}
