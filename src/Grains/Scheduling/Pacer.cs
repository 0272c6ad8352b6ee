namespace BlindMean.Grains.Scheduling;

/// <summary>
/// Keeps long work in one host from starving other sessions, in two ways.
/// <list type="number">
/// <item>
/// Orleans queues a call's work on the calling thread, and a pool thread serves the shared queue, where requests and finished
/// writes wait, only when its own is empty. So the steps of long work enter one at a time, through the shared queue.
/// </item>
/// <item>
/// Such work also keeps the garbage collector busy, which stops every thread. So while sessions in this host are
/// changing state, it rests between slices. On its own it never does.
/// </item>
/// </list>
/// </summary>
public sealed class Pacer(TimeProvider clock)
{
    internal const int StepsInASlice = 128;

    internal static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(1);
    internal static readonly TimeSpan Recently = TimeSpan.FromMilliseconds(50);

    private const long Never = long.MinValue;

    private long _lastChange = Never;

    internal void NoteSessionChanged() => Volatile.Write(ref _lastChange, clock.GetTimestamp());

    /// <summary>The pace of one piece of work.</summary>
    /// <param name="freeSteps">So many go straight through, so that short work pays nothing for fairness.</param>
    internal Pace Begin(int freeSteps) => new(this, freeSteps);

    private Task RestIfOthersAreBusy() =>
        Volatile.Read(ref _lastChange) is not Never and var changed && clock.GetElapsedTime(changed) < Recently
            ? Task.Delay(Rest, clock)
            : Task.CompletedTask;

    internal sealed class Pace(Pacer pacer, int freeSteps)
    {
        private TaskFactory? _queue;
        private Task _resting = Task.CompletedTask;
        private long _asked;
        private int _steps;

        /// <summary>Ends when the work may take its next step.</summary>
        public Task GiveWay() => Interlocked.Increment(ref _asked) <= freeSteps
            ? Task.CompletedTask
            : LazyInitializer.EnsureInitialized(ref _queue, NewQueue).StartNew(Step).Unwrap();

        private static TaskFactory NewQueue() =>
            new(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, maxConcurrencyLevel: 1, maxItemsPerTask: 1).ExclusiveScheduler);

        private Task Step()
        {
            if (++_steps % StepsInASlice == 0 && _resting.IsCompleted)
            {
                _resting = pacer.RestIfOthersAreBusy();
            }

            return _resting;
        }
    }
}
