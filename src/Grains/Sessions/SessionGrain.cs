using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Duplicates;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using Orleans.Concurrency;

namespace BlindMean.Grains.Sessions;

/// <summary>A session's records, and its close. Each of its other jobs has a file beside this one.</summary>
[GrainType(Ids.SessionKind), Reentrant]
internal sealed partial class SessionGrain : StoredGrain, ISessionGrain, IRemindable
{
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
