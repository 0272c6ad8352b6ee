using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Sessions;

/// <summary>What a session tells those who ask.</summary>
internal sealed partial class SessionGrain
{
    private const int MaxNamedAwaited = 20;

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
}
