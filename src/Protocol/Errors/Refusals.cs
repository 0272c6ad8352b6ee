using BlindMean.Contracts;

namespace BlindMean.Protocol;

/// <summary>The refusals that depend on stored state. The API maps their codes to HTTP statuses.</summary>
public static class Refusals
{
    public static RefusedException NotFound(string what, string place = "path") =>
        new(
            FaultCode.NotFound,
            place,
            $"There is no such {what}.",
            "Check the id, and that the key is the one it was created with.");

    public static RefusedException IdempotencyKeyReused() => new(
        FaultCode.IdempotencyKeyReused,
        "Idempotency-Key",
        "This key was used for a different request.",
        "Use a new key for each new request.");

    public static RefusedException AlreadySubmitted() =>
        new(
            FaultCode.AlreadySubmitted,
            "agent",
            "This agent has submitted before, and its first input stands.",
            "Nothing more is needed.");

    public static RefusedException InputsClosed() =>
        new(
            FaultCode.InputsClosed,
            "session",
            "The session has closed, and this input is not in it.",
            "Ask the organiser for a new session.");

    public static RefusedException LeftOut() => new(
        FaultCode.LeftOut,
        "session",
        "This peer missed the end of a round, so the session went on without it, and its input is not in the result.",
        "Nothing more can be sent. Its value stays hidden.");

    public static RefusedException TooFewInputs(int submitted, int minAgents) => new(
        FaultCode.TooFewInputs,
        "session",
        $"Only {submitted:N0} of the {minAgents:N0} inputs needed have come, so collecting goes on.",
        "Wait for more, or delete the session.");

    public static RefusedException NotReady() =>
        new(
            FaultCode.NotReady,
            "session",
            "The session has not reached this round yet.",
            "Ask again, with ?wait=30; progress.waitingFor names who is awaited.");

    public static RefusedException WrongRound() =>
        new(FaultCode.WrongRound, "session", "This is not the round that is under way.", "Follow progress.round.");

    public static RefusedException SessionFailed(Failure failure) =>
        new(
            FaultCode.SessionFailed,
            "session",
            $"The session failed ({failure.Code}). {failure.Detail}",
            "Ask the organiser for a new session.");

    public static RefusedException SessionEnded() =>
        new(FaultCode.WrongRound, "session", "The session has ended, and its keys and shares are erased.", "Read its result.");

    public static RefusedException QuotaExceeded(string quota, long limit, string fix, bool outlastsWaiting = false) =>
        new(FaultCode.QuotaExceeded, "tenant", $"This would pass the tenant's quota of {limit:N0} {quota}.", fix)
        {
            OutlastsWaiting = outlastsWaiting,
        };

    /// <summary>No retry mends this, so it becomes the session's failure.</summary>
    public static RefusedException InputLost(string agent) =>
        new(
            FaultCode.InputLost,
            "store",
            $"The store has lost the acknowledged input of {Faults.Quote(agent)}.",
            "Run a new session.");
}
