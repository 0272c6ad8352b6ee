namespace BlindMean.Grains.Scheduling;

internal static class Restart
{
    /// <summary>
    /// For work that many calls wait on. The first call starts it, and the first call after a failure starts it again.
    /// <c>Lazy</c> would keep the failure for ever.
    /// </summary>
    public static TTask IfFailed<TTask>(ref TTask? work, Func<TTask> start)
        where TTask : Task => work is { IsFaulted: false, IsCanceled: false } ? work : work = start();
}
