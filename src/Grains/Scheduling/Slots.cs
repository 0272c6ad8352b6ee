namespace BlindMean.Grains.Scheduling;

/// <summary>A semaphore that serves its waiters in a chosen order.</summary>
internal sealed class Slots(int count, bool newestFirst)
{
    private readonly LinkedList<TaskCompletionSource> _waiting = [];
    private int _free = count;

    public Task Take()
    {
        lock (_waiting)
        {
            if (_free > 0)
            {
                _free--;
                return Task.CompletedTask;
            }

            return _waiting.AddLast(new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Value.Task;
        }
    }

    public void GiveBack()
    {
        lock (_waiting)
        {
            if ((newestFirst ? _waiting.Last : _waiting.First) is { } next)
            {
                _waiting.Remove(next);
                next.Value.SetResult();
            }
            else
            {
                _free++;
            }
        }
    }
}
