using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Duplicates;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Storage;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using Orleans.Concurrency;

namespace BlindMean.Grains.Sessions;

/// <summary>The calls that a session answers. What it does by itself is in SessionGrain.Work.cs.</summary>
[GrainType(Ids.SessionKind), Reentrant]
internal sealed partial class SessionGrain : StoredGrain, ISessionGrain, IRemindable
{
    private const int MaxNamedAwaited = 20;

    internal static readonly JsonFormat<SessionStatus> StatusFormat = new("status");

    private readonly GrainServices _services;
    private readonly SessionKeys _keys;
    private readonly string _id;
    private readonly GrainLock _lock = new();
    private readonly Durable<SessionDefinition> _definition;
    private readonly Durable<SessionStatus> _status;
    private readonly Alarm _alarm;
    private readonly RetryLoop _work;
    private readonly FactFinder _facts;
    private readonly RefusalCounts _refusals;

    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public SessionGrain(GrainServices services, SessionKeys keys)
    {
        (_services, _keys, _id) = (services, keys, this.GetPrimaryKeyString());
        _definition = services.Record(this, SessionDefinition.Format);
        _status = services.Record(this, StatusFormat);
        _alarm = new Alarm(this, services);
        _work = new RetryLoop("session", _id, WorkOneStep, services);
        _facts = new FactFinder(services);
        _refusals = new RefusalCounts(this, _id, services);
    }

    private DateTimeOffset Now => _services.Clock.GetUtcNow();

    public async Task<string> Begin(SessionDefinition definition, LedgerEntry claim)
    {
        using var locked = await _lock.Enter();
        if (await _definition.Read() is null)
        {
            if (definition.Series is not null && !await IsAwaitedBySeries(definition))
            {
                throw new StoreUnavailableException("The series has no more use for this session.");
            }

            await _alarm.StartTicking();
            await _definition.Write(definition with { TokenKey = _keys.NewEncrypted() });
        }
        else if (await _status.Read() is null)
        {
            // An earlier attempt's write may have landed after its reminder found nothing here, and removed itself.
            await _alarm.StartTicking();
        }

        string? admitted = null;
        try
        {
            return admitted = await GrainFactory.Tenant(definition.Tenant).Enter(claim);
        }
        finally
        {
            // A number has only this one id, so its session is never given up: the series tries again.
            if (admitted != _id && definition.Series is null && await _status.Read() is null)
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
                var round = definition.Form.Rounds[0].Name;
                _facts.ExpectNothingYet();
                _refusals.ExpectNone();
                await Store(
                    new SessionStatus { State = SessionState.Collecting, Since = Now, DataKey = _keys.NewEncrypted(), Round = round });
            }
        }

        // Gives the service's helper time to publish its key, so that the new session is ready for use.
        _work.Wake();
        await _services.WaitBriefly(_work.Idle);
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

    public async Task<byte[]?> ReadDataKey(bool encrypted) =>
        await _services.DataKeys.HandOut(_id, (await _status.Read())?.DataKey, encrypted);

    public async Task<SessionSnapshot?> Describe(TimeSpan wait, bool omitsTotal)
    {
        if (await WaitUntil(status => status.HasEnded, wait) is not { } status)
        {
            return null;
        }

        status = status with { DataKey = null, Reissues = null, Total = omitsTotal ? null : status.Total };
        var joined = status.Included + (status.LeftOut?.Length ?? 0);
        if (status is { Roster: not null, Round: null })
        {
            return new SessionSnapshot(status, joined, WaitingFor: null);
        }

        var session = await Profile();
        var facts = SessionMarks.Join(await _services.Cohorts.ReadMarks(session));
        var awaited = status.Round is null ? null : session.Form[status.Round].Awaited(session.Definition, status, facts);
        return new SessionSnapshot(
            status,
            status.Roster is null ? facts[Step.Joined].CountBelow(session.Definition.Participants) : joined,
            awaited?.Take(MaxNamedAwaited).ToArray());
    }

    public async Task<RoundView> ReadRound(RoundName awaited, TimeSpan wait)
    {
        var form = (await Profile()).Form;
        var status = await WaitUntil(seen => form.HasReached(seen.Round, awaited), wait) ?? throw Refusals.NotFound("session");
        return new RoundView(status.Round, status.Roster, status.LeftOut, status.Failure)
        {
            Sharers = status.Sharers,
            MovedDeadline = status.MovedDeadline,
        };
    }

    public async Task Nudge(int cohort, Marks? marks)
    {
        if (marks is null)
        {
            _facts.AskAgain();
        }
        else
        {
            _facts.Note(cohort, marks);
        }

        try
        {
            await Advance();
        }
        finally
        {
            _work.Wake();
        }
    }

    public Task Close() => Close(evenIfTooFew: false);

    public Task CloseOrFail() => Close(evenIfTooFew: true);

    public async Task<bool> Delete()
    {
        await TellSeriesOfTheEnd();
        using (await _lock.Enter())
        {
            await Announce();
            if (await _definition.Read() is not null)
            {
                // Also on a repeat: the first attempt's write may have landed after its reminder found nothing to do.
                await _alarm.StartTicking();
                if (await _status.Read() is not { IsDeleted: true })
                {
                    await MarkDeleted();
                }
            }
        }

        _work.Wake();
        return await _services.WaitBriefly(_work.Idle);
    }

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        _facts.AskAgain();
        _work.Wake();
        return Task.CompletedTask;
    }

    /// <summary>The definition can be long, and goes only after the status has changed.</summary>
    public override IEnumerable<IDurable> RecordsInMemory(bool all) => _status.WasFound && !all ? [_status] : [_status, _definition];

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _work.Stop();
        return _services.WaitBriefly(Task.WhenAll(_lock.Shut(), _refusals.Stop()));
    }

    private async ValueTask<SessionProfile> Profile() => await _services.Profiles.Get(_id);

    private async Task Close(bool evenIfTooFew)
    {
        try
        {
            using var locked = await _lock.Enter();
            var status = await LiveStatus();
            if (status.State == SessionState.Collecting)
            {
                var session = await Profile();
                var submitted = (await _services.Cohorts.Joined(session)).CountBelow(session.Definition.Participants);
                if (submitted < session.Definition.MinAgents && !evenIfTooFew)
                {
                    throw Refusals.TooFewInputs(submitted, session.Definition.MinAgents);
                }

                await Store(status with { State = SessionState.Masking });
            }
        }
        finally
        {
            _work.Wake();
        }

        await Advance();
    }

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

            if (!_hasWorked && (!status.HasEnded || await RedactionOf(status) is not null))
            {
                // After a restart there is no reason to wait for the reminder. What the first release completed has none.
                _work.Wake();
            }

            if (condition(status) || !await changed.EndsWithin(wait - _services.Clock.GetElapsedTime(began), _services.Clock))
            {
                return status;
            }
        }
    }

    /// <summary>Call it while holding the lock.</summary>
    private async Task MarkDeleted()
    {
        await Store(
            new SessionStatus { State = (await _status.Read())?.State ?? SessionState.Collecting, Since = Now, IsDeleted = true });
        _services.Profiles.Forget(_id);
        _work.Wake();
    }

    /// <summary>Every change of status goes through here, while the lock is held.</summary>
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

        // Whatever follows from the new status must not wait for a reminder that sleeps.
        await _alarm.KeepTicking();
        await _status.Write(next);
        _changed.SetResult();
        _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _services.Pacer.NoteSessionChanged();
        if (moved)
        {
            _services.Telemetry.Moved(previous?.State, Now - (previous?.Since ?? Now), next.State);
        }
    }
}
