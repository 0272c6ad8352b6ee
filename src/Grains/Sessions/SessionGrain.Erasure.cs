using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Sessions;

/// <summary>What a session erases when it ends, and when it is deleted.</summary>
internal sealed partial class SessionGrain
{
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

    /// <summary>Call it while holding the lock.</summary>
    private async Task MarkDeleted()
    {
        await Store(
            new SessionStatus { State = (await _status.Read())?.State ?? SessionState.Collecting, Since = Now, IsDeleted = true });
        _services.Profiles.Forget(_id);
        _work.Wake();
    }

    private async Task<bool> CleanUp(SessionDefinition definition, SessionStatus status)
    {
        _epoch = null;
        if (await _services.FirstRelease.SilosFor(_id) == OldSilos.MissingTheRows)
        {
            throw new StoreUnavailableException("A silo of the first release would erase nothing, and report success. Replace it.");
        }

        var ending = status switch
        {
            { IsDeleted: true } => Ending.Deleted,
            { State: SessionState.Completed } => Ending.Completed,
            _ => Ending.Failed,
        };
        var cohorts = CohortLayout.CountFor(definition.NodeCount);
        var inputBytes = (await _services.Profiles.Find(_id) ?? new SessionProfile(_id, definition)).Lanes.Ring.ByteLength;
        var erasure = _services.FanOut.ForEach(cohorts, _services.Timing.CohortsAtOnce, async number =>
        {
            while (!await GrainFactory.Cohort(_id, number).End(ending, inputBytes))
            {
                // Each call has waited for the erasure, which goes on between calls.
            }
        });

        await Task.WhenAll(erasure, Announce());
        await Turn.End();
        if (status.IsRedacted)
        {
            await BlankMaskedValues(status, cohorts);
        }

        await TellSeriesOfTheEnd();
        using var locked = await _lock.Enter();
        if (!ReferenceEquals(await _status.Read(), status))
        {
            return true;
        }

        if (status.IsDeleted)
        {
            await _refusals.Erase();
            await GrainFactory.Tenant(definition.Tenant).Remove(_id);
            await _definition.Clear();
            return true;
        }

        await _alarm.Remove();
        return false;
    }
}
