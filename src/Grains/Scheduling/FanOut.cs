namespace BlindMean.Grains.Scheduling;

/// <summary>
/// Bounded concurrency that stays on the caller's scheduler, as code inside a grain must. <c>Parallel.ForAsync</c> leaves that
/// scheduler after each item's first await, and does not give way to other sessions.
/// </summary>
public sealed class FanOut(Pacer pacer)
{
    /// <summary>
    /// Starts nothing new after a failure, and throws it once the calls under way have ended. Items after the first
    /// <paramref name="width"/> give way to other work.
    /// </summary>
    public Task ForEach(int count, int width, Func<int, Task> action)
    {
        var next = 0;
        var pace = pacer.Begin(freeSteps: width);
        var workers = new Task[Math.Min(count, width)];
        for (var i = 0; i < workers.Length; i++)
        {
            workers[i] = Work();
        }

        return Task.WhenAll(workers);

        async Task Work()
        {
            try
            {
                while (Interlocked.Increment(ref next) - 1 is var item && item < count)
                {
                    await pace.GiveWay();
                    await action(item);
                }
            }
            catch
            {
                Interlocked.Exchange(ref next, count);
                throw;
            }
        }
    }

    public async Task<T[]> Map<T>(int count, int width, Func<int, Task<T>> call)
    {
        var results = new T[count];
        await ForEach(count, width, async item => results[item] = await call(item));
        return results;
    }
}
