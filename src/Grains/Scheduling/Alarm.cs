namespace BlindMean.Grains.Scheduling;

/// <summary>
/// A reminder for work that may be weeks away. It costs nothing until its time, and then ticks until it is moved, so a missed
/// tick does no harm. Use it while holding the grain's lock.
/// </summary>
internal sealed class Alarm(WakeUpReminder reminder, Timing timing, TimeProvider clock)
{
    /// <summary>A timer reaches 49 days at most.</summary>
    private static readonly TimeSpan Furthest = TimeSpan.FromDays(7);

    /// <summary>Null if this activation has not set it. An earlier one may have.</summary>
    private DateTimeOffset? _ringsAt;

    /// <summary>Late enough that a busy grain seldom writes its reminder, and early enough for work that a crash cut short.</summary>
    public DateTimeOffset Soon => clock.GetUtcNow() + (6 * timing.ReminderPeriod);

    /// <summary>Call it before storing work that is due at that time. It rings soon, in case other work is due earlier.</summary>
    public Task RingBy(DateTimeOffset time) => _ringsAt <= time ? Task.CompletedTask : Set(time < Soon ? time : Soon);

    /// <param name="nextWork">When the earliest of all the grain's work is due; null if it has none.</param>
    public Task Reset(DateTimeOffset? nextWork)
    {
        if (_ringsAt > clock.GetUtcNow() && !(nextWork < _ringsAt))
        {
            return Task.CompletedTask;
        }

        return nextWork is { } time ? Set(time) : Remove();
    }

    public Task Remove()
    {
        _ringsAt = null;
        return reminder.Remove();
    }

    private async Task Set(DateTimeOffset time)
    {
        var now = clock.GetUtcNow();
        var delay = TimeSpan.FromTicks(Math.Clamp((time - now).Ticks, 0, Furthest.Ticks));
        _ringsAt = null;
        await reminder.Set(delay);
        _ringsAt = now + delay;
    }
}
