namespace BlindMean.Grains.Scheduling;

internal static class Waiting
{
    /// <summary>Whether the task ended in time. It goes on regardless, and its failure is thrown.</summary>
    public static async Task<bool> EndsWithin(this Task task, TimeSpan limit, TimeProvider clock)
    {
        if (!task.IsCompleted && limit > TimeSpan.Zero)
        {
            await task.WaitAsync(limit, clock)
                .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        }

        if (!task.IsCompleted)
        {
            return false;
        }

        await task;
        return true;
    }
}
