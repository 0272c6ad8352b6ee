namespace BlindMean.Client.Agents;

/// <summary>
/// A value that many agents need and one fetches. Only success is shared: if the agent that is fetching is cancelled or
/// refused, that is its own affair, and another takes over.
/// </summary>
internal sealed class SharedFetch<T>
{
    private Task<T>? _attempt;

    public async Task<T> Get(Func<Task<T>> fetch, CancellationToken cancellation)
    {
        while (true)
        {
            var own = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
            if (Interlocked.CompareExchange(ref _attempt, own.Task, null) is not { } running)
            {
                try
                {
                    own.SetResult(await fetch().ConfigureAwait(false));
                    return await own.Task.ConfigureAwait(false);
                }
                catch
                {
                    Volatile.Write(ref _attempt, null);
                    own.SetCanceled(CancellationToken.None);
                    throw;
                }
            }

            await ((Task)running).WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            if (running.IsCompletedSuccessfully)
            {
                return running.Result;
            }
        }
    }
}
