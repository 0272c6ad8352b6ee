using BlindMean.Contracts;
using BlindMean.Grains.Storage;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Sessions;

/// <summary>How a session comes to be, and how one whose creation was cut short goes away.</summary>
internal sealed partial class SessionGrain
{
    /// <summary>How long a creation may take before the session counts as abandoned.</summary>
    private static readonly TimeSpan CreationTime = TimeSpan.FromMinutes(2);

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

    /// <summary>For a session with one of its two records missing: not opened yet, or at the last step of its deletion.</summary>
    private async Task<bool> GiveUpIfAbandoned()
    {
        using var locked = await _lock.Enter();
        if (await _definition.Read() is not { } definition)
        {
            await _status.Clear();
            await _alarm.Remove();
            _services.Profiles.Forget(_id);
            DeactivateOnIdle();
        }
        else if (await _status.Read() is null && Now > definition.CreatedAt + CreationTime && !await IsAwaitedBySeries(definition))
        {
            await MarkDeleted();
        }

        return false;
    }
}
