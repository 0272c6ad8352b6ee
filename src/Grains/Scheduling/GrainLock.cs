namespace BlindMean.Grains.Scheduling;

/// <summary>
/// Lets one call at a time through a read-decide-write. The grains are reentrant, because neighbours that await each
/// other would otherwise deadlock. So whoever holds this lock never awaits a grain that could call back and need it.
/// It is not a <c>SemaphoreSlim</c>, which promises no order and cannot be shut.
/// </summary>
internal sealed class GrainLock
{
    private Task _last = Task.CompletedTask;
    private bool _isShut;

    public async ValueTask<Held> Enter()
    {
        var (previous, mine) = (_last, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        _last = mine.Task;
        await previous;
        if (_isShut)
        {
            mine.SetResult();
            throw new OperationCanceledException("The grain has been deactivated.");
        }

        return new Held(mine);
    }

    /// <summary>
    /// Refuses all further callers, and ends when the current one leaves. Orleans lets background work outlive its activation,
    /// and that work must not create a record, or remove a reminder, behind the next activation's back.
    /// </summary>
    public Task Shut()
    {
        _isShut = true;
        return _last;
    }

    internal readonly struct Held(TaskCompletionSource done) : IDisposable
    {
        public void Dispose() => done.SetResult();
    }
}
