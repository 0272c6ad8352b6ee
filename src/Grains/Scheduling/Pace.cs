using System.Diagnostics;

namespace BlindMean.Grains.Scheduling;

/// <summary>
/// Keeps long work from starving other sessions, in two ways.
/// <list type="number">
/// <item>
/// Orleans queues a call's work on the calling thread, and a pool thread serves the shared queue, where requests and finished
/// writes wait, only when its own is empty. So the steps of long work enter one at a time, through the shared queue.
/// </item>
/// <item>
/// Such work also keeps the garbage collector busy, which stops every thread. So while sessions in this process are
/// changing state, it rests between slices. On its own it never does.
/// </item>
/// </list>
/// </summary>
/// <param name="freeSteps">So many go straight through, so that short work pays nothing for fairness.</param>
internal sealed class Pace(int freeSteps)
{
    private const int StepsInASlice = 128;

    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan Recently = TimeSpan.FromMilliseconds(50);

    /// <summary>Shared by the whole process, as the thread pool and the garbage collector are.</summary>
    private static long _lastChange;

    private TaskFactory? _queue;
    private Task _resting = Task.CompletedTask;
    private long _asked;
    private int _steps;

    public static void NoteSessionChanged() => Volatile.Write(ref _lastChange, Stopwatch.GetTimestamp());

    public Task GiveWay() => Interlocked.Increment(ref _asked) <= freeSteps
        ? Task.CompletedTask
        : LazyInitializer.EnsureInitialized(ref _queue, NewQueue).StartNew(Step).Unwrap();

    private static TaskFactory NewQueue() =>
        new(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, maxConcurrencyLevel: 1, maxItemsPerTask: 1).ExclusiveScheduler);

    private Task Step()
    {
        if (++_steps % StepsInASlice == 0 && Stopwatch.GetElapsedTime(Volatile.Read(ref _lastChange)) < Recently)
        {
            _resting = Task.Delay(Rest);
        }

        return _resting;
    }
}
