using BlindMean.Contracts;
using BlindMean.Grains.Memory;
using BlindMean.Grains.Monitoring;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// What a session does with nobody polling it. Each step starts from the stored status, so any of them can follow a crash.
/// </summary>
internal sealed partial class SessionGrain
{
    /// <summary>What an agent can meet while masking that no retry mends.</summary>
    private static readonly FaultCode[] BeyondRetry = [FaultCode.InputLost, FaultCode.BadShare];

    private bool _hasWorked;
    private Epoch? _epoch;
    private RoundName? _helpedIn;

    private ComputeTurn Turn => field ??= new ComputeTurn(_id, _services);

    private async Task<bool> WorkOneStep()
    {
        _hasWorked = true;
        await Advance();
        var definition = await _definition.Read();
        var status = await _status.Read();
        if (definition is null || status is null)
        {
            return await GiveUpIfAbandoned();
        }

        if (await RedactionOf(status) is { } redacted)
        {
            await Replace(status, redacted);
            return true;
        }

        if (status.HasEnded)
        {
            return await CleanUp(definition, status);
        }

        var session = await Profile();
        if (status.IsComputing)
        {
            if (await Turn.HasCome(session))
            {
                await Compute(session, status);
            }

            return true;
        }

        if (session.ServiceHelper is { } helper && status.Round is { } round && round != _helpedIn
            && session.Form[round].Actor == Role.Helper)
        {
            _helpedIn = await GrainFactory.Agent(_id, helper).PlayHelper(round) ? round : null;
            return true;
        }

        await Announce();
        return !await Sleep(status, status.RoundDeadline ?? status.DeadlineUnder(definition));
    }

    private async Task Advance()
    {
        using var locked = await _lock.Enter();
        while (await _status.Read() is { HasEnded: false, IsComputing: false } status && await NextAfter(status) is { } next)
        {
            // A session that need not queue saves a write.
            await (next.IsComputing && !Turn.IsNeededBy(await Profile()) ? BeginEpoch(next) : Store(next));
        }
    }

    private async Task<SessionStatus?> NextAfter(SessionStatus status)
    {
        var session = await Profile();
        var now = Now;
        var facts = await _facts.Gather(session, status, now);

        // From the close on, a step may have to analyse a graph, which is too slow for the grain's own scheduler.
        return status.State == SessionState.Collecting
            ? Transitions.Next(session.Definition, status, facts, now)
            : await Task.Run(() => Transitions.Next(session.Definition, status, facts, now));
    }

    /// <summary>The cohorts call when a round may be over, so the session need not look. False if the status has changed.</summary>
    private async Task<bool> Sleep(SessionStatus waiting, DateTimeOffset deadline)
    {
        using var locked = await _lock.Enter();
        if (!ReferenceEquals(await _status.Read(), waiting))
        {
            return false;
        }

        var nextLook = Now + _services.Timing.WaitingPeriod;
        await _alarm.Reset(deadline < nextLook ? deadline : nextLook);
        return true;
    }

    private async Task Compute(SessionProfile session, SessionStatus status)
    {
        if (_epoch is not { IsLost: false } epoch || epoch.Number != status.Epoch)
        {
            if (status.Epoch > 0)
            {
                _services.Telemetry.Retried("epoch");
            }

            using var locked = await _lock.Enter();
            if (ReferenceEquals(await _status.Read(), status))
            {
                await BeginEpoch(status);
            }
        }
        else if (!epoch.IsPrepared)
        {
            using var span = Telemetry.StartSpan("masking", _id);
            try
            {
                await epoch.Prepare(status.Roster!);
            }
            catch (RefusedException refusal) when (Array.Find(BeyondRetry, code => code == refusal.Code) is { } code)
            {
                await Replace(status, status.Fail(code, $"{refusal.Faults[0].Message} {refusal.Faults[0].Fix}"));
            }
        }
        else if (status.State == SessionState.Masking)
        {
            await Replace(status, status with { State = SessionState.Consensus });
        }
        else
        {
            using var span = Telemetry.StartSpan("consensus", _id);
            var report = await epoch.Watch();
            if (report.Messages > session.Definition.MessageBudget)
            {
                await Replace(status, status.Fail(
                    FaultCode.OverMessageBudget,
                    $"Consensus passed its budget of {session.Definition.MessageBudget:N0} messages. Use the tree algorithm."));
            }
            else if (report.Total is { } total)
            {
                await Replace(status, (status with { Messages = report.Messages }).End(session.Lanes.Release, total));
            }
        }
    }

    /// <summary>Only the activation whose own write raised the epoch may use it. Call it while holding the lock.</summary>
    private async Task BeginEpoch(SessionStatus status)
    {
        var epoch = new Epoch(status.Epoch + 1, await Profile(), _services);
        await Store(status with { Epoch = epoch.Number });
        _epoch = epoch;
    }

    /// <summary>Does nothing if the status has changed meanwhile, as it does when the session is deleted.</summary>
    private async Task Replace(SessionStatus expected, SessionStatus next)
    {
        using var locked = await _lock.Enter();
        if (ReferenceEquals(await _status.Read(), expected))
        {
            await Store(next);
        }
    }
}
