namespace BlindMean.Grains.Scheduling;

/// <summary>
/// Lets one call at a time through a read-decide-write. The grains are reentrant, because neighbours that await each
/// other would otherwise deadlock; so a call never awaits, inside a turn, a grain that could need that same turn.
/// </summary>
internal sealed class GrainLock
{
    private Task _last = Task.CompletedTask;
    private bool _isShut;

    public async ValueTask<Turn> Enter()
    {
        var (previous, mine) = (_last, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _last = mine.Task;
        await previous;
        if (_isShut)
        {
            mine.SetResult();
            throw new OperationCanceledException("The grain has been deactivated.");
        }

        return new Turn(mine);
    }

    /// <summary>
    /// Refuses all further turns, and ends when the current one does. Orleans lets background work outlive its activation,
    /// and that work must not create a record, or remove a reminder, behind the next activation's back.
    /// </summary>
    public Task Shut()
    {
        _isShut = true;
        return _last;
    }

    internal readonly struct Turn(TaskCompletionSource done) : IDisposable
    {
        public void Dispose() => done.SetResult();
    }
}
