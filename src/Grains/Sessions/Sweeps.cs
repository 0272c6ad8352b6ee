using BlindMean.Grains.Agents;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// A sweep asks every agent how its run stands, however long that takes. Between sweeps a session asks only as many as its patience
/// allows, since sweeps that followed each other would slow a huge run.
/// </summary>
internal sealed class Sweeps(int agents, int epoch, TimeSpan patience, TimeProvider clock)
{
    private const int StalledAfterWaits = 15;

    /// <summary>About what consensus costs for each agent, which is several times what asking it does.</summary>
    private static readonly TimeSpan PauseForAnAgent = TimeSpan.FromMicroseconds(50);

    private long _lastSweep = clock.GetTimestamp();
    private (long Messages, long At)? _progress;

    public bool IsDue => clock.GetElapsedTime(_lastSweep) + patience >= agents * PauseForAnAgent;

    /// <summary>
    /// A second activation of an agent can acknowledge a message that the first then waits for in vain, and nobody reports a loss.
    /// Each epoch is more patient than the one before, so a run that is only slow does finish.
    /// </summary>
    public bool HasStalled { get; private set; }

    /// <summary>Takes what a sweep has found.</summary>
    public void Note(RunReport report)
    {
        _lastSweep = clock.GetTimestamp();
        if (_progress?.Messages != report.Messages)
        {
            _progress = (report.Messages, _lastSweep);
        }

        HasStalled = report.Total is null && clock.GetElapsedTime(_progress.Value.At) > StalledAfterWaits * epoch * patience;
    }
}
