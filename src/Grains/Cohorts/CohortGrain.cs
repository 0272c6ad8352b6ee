using BlindMean.Grains.Agents;
using BlindMean.Grains.Duplicates;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using Orleans.Concurrency;

namespace BlindMean.Grains.Cohorts;

[GrainType(Ids.CohortKind), Reentrant, BlockPlacement]
internal sealed class CohortGrain : StoredGrain, ICohortGrain
{
    private readonly GrainServices _services;
    private readonly string _session;
    private readonly int _first;
    private readonly GrainLock _lock = new();
    private readonly Durable<CohortLayout> _layout;
    private readonly Durable<Marks> _marks;
    private readonly CohortKey _key;
    private readonly Nudger _nudger;

    /// <summary>Marks whose callers are waiting for a turn. Whoever gets it stores them all in one write.</summary>
    private readonly HashSet<(Step, int)> _waiting = [];
    private Task<RoundView>? _deadline;
    private CohortRun? _run;
    private Ending? _ending;
    private Task? _erasing;
    private Task? _blanking;

    public CohortGrain(GrainServices services)
    {
        _services = services;
        (_session, var number) = Ids.Split(this.GetPrimaryKeyString());
        _first = number * CohortLayout.Size;
        _layout = services.Record(this, CohortLayout.Format);
        _marks = services.Record(this, Marks.Format);
        _key = new CohortKey(this, services.Grains.Session(_session));
        _nudger = new Nudger(_session, number, ReadMarks, services);
    }

    public async Task LayOut(CohortLayout layout)
    {
        using var locked = await _lock.Enter();
        if (await _layout.Read() is null && await GrainFactory.Session(_session).Exists() && _ending is null)
        {
            await _layout.Write(layout);
            _marks.PresumeAbsent();
        }
    }

    public async Task<AgentPlace> PlaceOf(int agent, bool encrypted)
    {
        var layout = await Layout();
        var marks = await ReadMarks();
        var dataKey = await _services.DataKeys.HandOut(_session, await _key.ReadForAnAgent(), encrypted);
        var position = agent - _first;
        return layout.PlaceAt(position, !marks.IsClosed && dataKey is not null, dataKey, !marks[Step.Joined].Has(position));
    }

    public async Task<string[]> Names() => (await Layout()).Names;

    public async Task<Marks> ReadMarks() => await _marks.Read() ?? Marks.None;

    public async Task<bool> Mark(Step step, int agent)
    {
        var profile = await _services.Profiles.Get(_session);
        var position = agent - _first;
        if (step == Step.Joined)
        {
            await CloseIfLate(profile);
        }

        _waiting.Add((step, position));
        Marks marks;
        using (await _lock.Enter())
        {
            _waiting.Remove((step, position));
            marks = await ReadMarks();
            if (!marks[step].Has(position))
            {
                if (!marks.Accepts(step) || await _key.Read() is null)
                {
                    return false;
                }

                marks = marks.With([.. _waiting, (step, position)]);
                _waiting.Clear();
                await _marks.Write(marks);
            }
        }

        // The session hears only of a mark that may end a round.
        var participants = Math.Clamp(profile.Definition.Participants - _first, 0, CohortLayout.Size);
        var awaited = step == Step.Joined ? participants : marks[profile.Form.StepBefore(step)].CountBelow(participants);
        if (position >= participants || marks[step].CountBelow(participants) >= awaited)
        {
            await _nudger.Nudge();
        }

        return true;
    }

    public async Task<Marks> Close()
    {
        using var locked = await _lock.Enter();
        var marks = await ReadMarks();
        if (!marks.IsClosed && await _key.Read() is not null)
        {
            marks = marks with { IsClosed = true };
            await _marks.Write(marks);
        }

        return marks;
    }

    public Task ForgetDeadline()
    {
        _deadline = null;
        return Task.CompletedTask;
    }

    public async Task<Run?> Prepare(int epoch, byte[] included)
    {
        var layout = await Layout();
        var atOnce = _services.Memory.AgentsAtOnce(await _services.Profiles.Find(_session) ?? throw Refusals.SessionEnded());
        if (await _key.Read() is null)
        {
            throw Refusals.SessionEnded();
        }

        if (_run is null || _run.Id.Epoch < epoch)
        {
            DelayDeactivation(Timing.UntilTheEnd);
            _run = new CohortRun(Run.New(epoch), layout.Names.Length, AgentAt, atOnce, _services);
        }

        var run = _run;
        return run.Id.Epoch > epoch || await run.Prepare(new AgentSet(included)) ? run.Id : null;
    }

    public Task<bool> Start(Run run) => _run?.Id == run ? _run.Start() : Task.FromResult(false);

    public Task<RunReport> Watch(Run run, TimeSpan wait) => _run?.Id == run ? _run.Watch(wait) : Task.FromResult(RunReport.OfLost);

    public Task<bool> End(Ending ending, int inputBytes)
    {
        // A deletion can follow the end, and erases more.
        if (_ending is null || _ending < ending)
        {
            _ending = ending;
            _erasing = null;
            _key.Drop();
            _run = null;
        }

        return _services.WaitBriefly(Restart.IfFailed(ref _erasing, () => Erase(_ending.Value, inputBytes)));
    }

    public Task<bool> Blank(int[] lanes) =>
        _services.WaitBriefly(Restart.IfFailed(ref _blanking, () => ForEachEndedAgent(agent => agent.Blank(lanes))));

    public override IEnumerable<IDurable> RecordsInMemory(bool all) => _marks.WasFound && !all ? [_marks] : [_marks, _layout];

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _nudger.Stop();
        return Task.CompletedTask;
    }

    /// <summary>The deadline may have moved since this cohort read it, so the session decides, and closes its cohorts.</summary>
    private async Task CloseIfLate(SessionProfile profile)
    {
        var (session, marks) = (GrainFactory.Session(_session), await ReadMarks());
        if (marks.IsClosed || await _key.Read() is null)
        {
            return;
        }

        var moved = (await Restart.IfFailed(ref _deadline, () => session.ReadRound())).MovedDeadline;
        if (_services.Clock.GetUtcNow() >= (moved ?? profile.Definition.Deadline))
        {
            await session.Nudge(_first / CohortLayout.Size, marks);
            _deadline = null;
        }
    }

    private async Task Erase(Ending ending, int inputBytes)
    {
        await ForEachEndedAgent(agent => agent.End(ending, inputBytes));
        if (ending == Ending.Deleted)
        {
            using var locked = await _lock.Enter();
            await _marks.Clear();
            await _layout.Clear();
        }

        _services.Profiles.Forget(_session);
        DelayDeactivation(TimeSpan.Zero);
    }

    private async Task ForEachEndedAgent(Func<IAgentGrain, Task> call)
    {
        var count = (await _layout.Read())?.Names.Length ?? 0;
        await _services.FanOut.ForEach(count, _services.Timing.AgentsOfACohortAtOnce, position => call(AgentAt(position)));
    }

    private IAgentGrain AgentAt(int position) => _services.Grains.Agent(_session, _first + position);

    private async Task<CohortLayout> Layout() => await _layout.Read() ?? throw Refusals.NotFound("session");
}
