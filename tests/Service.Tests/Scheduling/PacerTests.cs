using BlindMean.Grains.Scheduling;
using Microsoft.Extensions.Time.Testing;

namespace BlindMean.Service.Tests.Scheduling;

public sealed class PacerTests
{
    private readonly Clock _clock = new();

    [Fact]
    public void Short_work_is_never_queued()
    {
        var pacer = new Pacer(_clock);
        pacer.NoteSessionChanged();
        var pace = pacer.Begin(freeSteps: 1_000);

        Assert.All(Enumerable.Range(0, 1_000), _ => Assert.Same(Task.CompletedTask, pace.GiveWay()));
    }

    [Fact]
    public async Task Long_work_rests_after_a_slice_while_other_sessions_are_moving()
    {
        var pacer = new Pacer(_clock);
        pacer.NoteSessionChanged();
        var pace = pacer.Begin(freeSteps: 0);
        await Steps(pace, Pacer.StepsInASlice - 1);

        var last = pace.GiveWay();
        await _clock.TimerSet.Task;
        Assert.False(last.IsCompleted);

        _clock.Advance(Pacer.Rest);
        await last;
    }

    [Fact]
    public async Task Long_work_never_rests_once_its_own_host_is_quiet()
    {
        var pacer = new Pacer(_clock);
        pacer.NoteSessionChanged();
        _clock.Advance(Pacer.Recently);
        new Pacer(_clock).NoteSessionChanged();

        await Task.WhenAny(Steps(pacer.Begin(freeSteps: 0), 3 * Pacer.StepsInASlice), _clock.TimerSet.Task);
        Assert.False(_clock.TimerSet.Task.IsCompleted);
    }

    private static Task Steps(Pacer.Pace pace, int count) => Task.WhenAll(Enumerable.Range(0, count).Select(_ => pace.GiveWay()));

    private sealed class Clock : FakeTimeProvider
    {
        public TaskCompletionSource TimerSet { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            TimerSet.TrySetResult();
            return timer;
        }
    }
}
