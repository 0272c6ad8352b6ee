using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Storage;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using Orleans.Concurrency;

namespace BlindMean.Grains.Sessions;

/// <summary>The calls that a session answers. What it does by itself is in SessionGrain.Work.cs.</summary>
[GrainType(Ids.SessionKind), Reentrant]
internal sealed partial class SessionGrain : Grain, ISessionGrain, IRemindable
{
    private const int MaxNamedAwaited = 20;

    private readonly GrainServices _services;
    private readonly SessionKeys _keys;
    private readonly string _id;
    private readonly GrainLock _lock = new();
    private readonly Durable<SessionDefinition> _definition;
    private readonly Durable<SessionStatus> _status;
    private readonly WakeUpReminder _reminder;
    private readonly RetryLoop _work;

    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public SessionGrain(GrainServices services, SessionKeys keys)
    {
        (_services, _keys, _id) = (services, keys, this.GetPrimaryKeyString());
        _definition = services.Record(this, SessionDefinition.Format);
        _status = services.Record(this, SessionStatus.Format);
        _reminder = new WakeUpReminder(this, services.Timing);
        _work = new RetryLoop("session", _id, WorkOneStep, services);
    }

    private DateTimeOffset Now => _services.Clock.GetUtcNow();

    public async Task<string> Begin(SessionDefinition definition, LedgerEntry claim)
    {
        using var locked = await _lock.Enter();
        if (await _definition.Read() is null)
        {
            await _reminder.Set();
            await _definition.Write(definition with { TokenKey = _keys.NewEncrypted() });
        }

        string? admitted = null;
        try
        {
            return admitted = await GrainFactory.Tenant(definition.Tenant).Enter(claim);
        }
        finally
        {
            if (admitted != _id && await _status.Read() is null)
            {
                await MarkDeleted();
            }
        }
    }

    public async Task Open()
    {
        using (await _lock.Enter())
        {
            if (await _definition.Read() is not { } definition || await _status.Read() is { IsDeleted: true })
            {
                throw new StoreUnavailableException("The session was given up before its creation finished.");
            }

            if (await _status.Read() is null)
            {
                var round = definition.Trust == Trust.Sealed ? SealedRound.Keys : (SealedRound?)null;
                await Store(
                    new SessionStatus { State = SessionState.Collecting, Since = Now, DataKey = _keys.NewEncrypted(), Round = round });
            }
        }

        // Gives the service's helper time to publish its key, so that the new session is ready for use.
        _work.Wake();
        await _work.Idle.EndsWithin(_services.Timing.Patience, _services.Clock);
    }

    public async Task<bool> Exists()
    {
        if (await _definition.Read() is null)
        {
            DeactivateOnIdle();
            return false;
        }

        if (await _status.Read() is { IsDeleted: true })
        {
            // The API answers a repeated DELETE with 404 from here, so this may be all that the session hears of it.
            _work.Wake();
            return false;
        }

        return true;
    }

    public async Task<SessionDefinition?> ReadDefinition() =>
        await Exists() && await _definition.Read() is { } definition
            ? definition with { TokenKey = _keys.Decrypt(definition.TokenKey) }
            : null;

    public async Task<byte[]?> ReadDataKey() => (await _status.Read())?.DataKey is { } key ? _keys.Decrypt(key) : null;

    public async Task<SessionSnapshot?> Describe(TimeSpan wait)
    {
        if (await WaitUntil(status => status.HasEnded, wait) is not { } status)
        {
            return null;
        }

        var session = await Profile();
        var submitted = (status.Roster ?? await session.Marked(Step.Joined)).CountBelow(session.Definition.Participants);
        var awaited = status.Round is null ? null : await new Rounds(session, _services).Awaited(status);
        return new SessionSnapshot(
            status with { DataKey = null }, submitted + (status.LeftOut?.Length ?? 0), awaited?.Take(MaxNamedAwaited).ToArray());
    }

    public async Task<RoundView> ReadRound(SealedRound awaited, TimeSpan wait)
    {
        static RoundView View(SessionStatus status) => new(status.Round, status.Roster, status.Failure);
        return View(await WaitUntil(status => View(status).HasReached(awaited), wait) ?? throw Refusals.NotFound("session"));
    }

    public async Task Nudge()
    {
        try
        {
            await Advance();
        }
        finally
        {
            _work.Wake();
        }
    }

    public async Task Close()
    {
        try
        {
            using var locked = await _lock.Enter();
            var status = await _status.Read() is { IsDeleted: false } found ? found : throw Refusals.NotFound("session");
            if (status.State == SessionState.Collecting)
            {
                var session = await Profile();
                var submitted = (await session.Marked(Step.Joined)).CountBelow(session.Definition.Participants);
                await Store(submitted >= session.Definition.MinAgents
                    ? status with { State = SessionState.Masking }
                    : throw Refusals.TooFewInputs(submitted, session.Definition.MinAgents));
            }
        }
        finally
        {
            _work.Wake();
        }

        await Advance();
    }

    public async Task<bool> Delete()
    {
        using (await _lock.Enter())
        {
            if (await _definition.Read() is not null)
            {
                // Also on a repeat: the first attempt's write may have landed after its reminder found nothing to do.
                await _reminder.Set();
                await (await _status.Read() is { IsDeleted: true } ? Task.CompletedTask : MarkDeleted());
            }
        }

        _work.Wake();
        return await _work.Idle.EndsWithin(_services.Timing.Patience, _services.Clock);
    }

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        _work.Wake();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _work.Stop();
        return _lock.Shut().EndsWithin(_services.Timing.Patience, _services.Clock);
    }

    private async ValueTask<SessionProfile> Profile() => await _services.Profiles.Get(_id);

    /// <summary>Null if the session is not there.</summary>
    private async Task<SessionStatus?> WaitUntil(Func<SessionStatus, bool> condition, TimeSpan wait)
    {
        var began = _services.Clock.GetTimestamp();
        wait = wait < _services.Timing.Patience ? wait : _services.Timing.Patience;
        while (true)
        {
            var changed = _changed.Task;
            if (await _status.Read() is not { IsDeleted: false } status)
            {
                return null;
            }

            if (!status.HasEnded && !_hasWorked)
            {
                // After a restart there is no reason to wait for the reminder.
                _work.Wake();
            }

            if (condition(status) || !await changed.EndsWithin(wait - _services.Clock.GetElapsedTime(began), _services.Clock))
            {
                return status;
            }
        }
    }

    /// <summary>Call inside a turn.</summary>
    private async Task MarkDeleted()
    {
        await Store(new SessionStatus { State = (await _status.Read())?.State ?? SessionState.Collecting, Since = Now, IsDeleted = true });
        _services.Profiles.Forget(_id);
        _work.Wake();
    }

    /// <summary>Every change of status goes through here, inside a turn.</summary>
    private async Task Store(SessionStatus next)
    {
        var previous = await _status.Read();
        var moved = !next.IsDeleted && previous?.State != next.State;
        if (moved)
        {
            next = next with { Since = Now };
        }

        if (next.HasEnded)
        {
            next = next with { DataKey = null, Round = null, RoundDeadline = null };
            if (moved)
            {
                // First, so that whoever sees the end also finds room in the quota for the next session.
                await GrainFactory.Tenant((await _definition.Read())!.Tenant).NoteEnded(_id);
            }
        }

        await _status.Write(next);
        (var changed, _changed) = (_changed, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        changed.SetResult();
        Pace.NoteSessionChanged();
        if (moved)
        {
            _services.Telemetry.Moved(previous?.State, Now - (previous?.Since ?? Now), next.State);
        }
    }
}
