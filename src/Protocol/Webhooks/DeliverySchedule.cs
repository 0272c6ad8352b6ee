namespace BlindMean.Protocol.Webhooks;

/// <summary>When an event is tried again. With the default first pause, the attempts span about three days.</summary>
public static class DeliverySchedule
{
    public const int MaxAttempts = 20;

    private const int Growth = 3;

    /// <summary>In first pauses: six hours by default.</summary>
    private const int LongestPause = 4_320;

    /// <summary>Null once the event is to be given up.</summary>
    /// <param name="jitter">From 0 to 1. It spreads out the events that failed together.</param>
    public static TimeSpan? PauseAfter(int attempts, TimeSpan firstPause, double jitter) =>
        attempts < MaxAttempts ? firstPause * Math.Min(Math.Pow(Growth, attempts - 1), LongestPause) * (1 + (jitter / 10)) : null;
}
