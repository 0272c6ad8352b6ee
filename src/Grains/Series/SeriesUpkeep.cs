using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using BlindMean.Protocol.Series;

namespace BlindMean.Grains.Series;

/// <summary>
/// What a series does with nobody calling: it erases sessions that have expired, finishes creations that a crash cut short, and
/// erases itself once deleted. It opens no period, so an idle series has nothing to wake for. Any step can follow a crash.
/// </summary>
internal sealed class SeriesUpkeep(SeriesStore store, SessionOpener opener, Quotas quotas, Action deactivate)
{
    private const int SessionsAtOnce = 8;

    /// <summary>How long a creation may take before the series counts as abandoned.</summary>
    private static readonly TimeSpan CreationTime = TimeSpan.FromMinutes(2);

    /// <returns>Whether there is more to do at once.</returns>
    public async Task<bool> Step()
    {
        if (await store.Definition.Read() is not { } definition || await store.StoredState() is not { } state)
        {
            return await GiveUpIfAbandoned();
        }

        var keep = (await store.Profile()).KeepsSessionsFor;
        if (await EraseExpired(keep))
        {
            return true;
        }

        if (state.IsDeleted)
        {
            await EraseTheRest(definition.Tenant, state);
            return true;
        }

        await FinishCreations(state);
        return await SetAlarm(keep);
    }

    /// <returns>Whether any session was due.</returns>
    private async Task<bool> EraseExpired(TimeSpan keep)
    {
        int[] due;
        using (await store.Lock.Enter())
        {
            var state = (await store.StoredState())!;
            var surplus = state.Ended - state.Expired - (state.IsDeleted ? 0 : quotas.MaxSessionsKeptInASeries);
            var oldest = await store.Kept.Oldest(state);
            var expired = oldest.TakeWhile((session, at) => at < surplus || session.EndedAt + keep <= store.Now);
            due = [.. expired.Select(session => session.Number)];
        }

        if (due.Length > 0 && await DeleteSessions(due))
        {
            using var locked = await store.Lock.Enter();
            await store.Write(await store.Kept.Drop((await store.StoredState())!, due.Length));
        }

        return due.Length > 0;
    }

    /// <summary>False means that erasing some of them goes on. Never call it with the lock held: each session calls back.</summary>
    private async Task<bool> DeleteSessions(int[] numbers)
    {
        var erased = await store.Services.FanOut.Map(
            numbers.Length, SessionsAtOnce, at => store.Services.Grains.Session(SessionIds.Of(store.Id, numbers[at])).Delete());
        return Array.TrueForAll(erased, done => done);
    }

    private Task FinishCreations(SeriesState state) => store.Services.FanOut.ForEach(state.Unfinished.Length, SessionsAtOnce, async at =>
    {
        try
        {
            await opener.Create(state.Unfinished[at]);
        }
        catch (RefusedException)
        {
            // Another session took the tenant's last room after this one was admitted. The alarm brings another attempt.
        }
    });

    /// <returns>Whether the series was deleted meanwhile.</returns>
    private async Task<bool> SetAlarm(TimeSpan keep)
    {
        using var locked = await store.Lock.Enter();
        if (await store.FindState() is not { } state)
        {
            return true;
        }

        await store.FenceLateWrites(state);
        opener.ForgetEnded(state);
        DateTimeOffset?[] work =
        [
            (await store.Kept.Oldest(state)).FirstOrDefault()?.EndedAt + keep,
            Array.TrueForAll(state.Unfinished, opener.HasCreated) ? null : store.Alarm.Soon,
        ];
        await store.Alarm.Reset(work.Min());
        return false;
    }

    /// <summary>One step of erasing a deleted series whose ended sessions are gone.</summary>
    private async Task EraseTheRest(string tenant, SeriesState state)
    {
        if (state.Unfinished.Length > 0 && !await DeleteSessions([.. state.Unfinished.Select(session => session.Number)]))
        {
            return;
        }

        using var locked = await store.Lock.Enter();
        if (state.Unfinished.Length > 0)
        {
            foreach (var session in state.Unfinished)
            {
                await EraseAttachments(session.Number);
            }

            await store.Write(state with { Unfinished = [] });
        }

        if (await store.Rows.EraseSome(EraseAttachments))
        {
            return;
        }

        // One more than the state knows of: a change of graph may have been cut short.
        for (var version = 1; version <= state.Graph + 1; version++)
        {
            await store.Graph(version).Clear();
        }

        await store.Kept.Erase(state);
        await store.Services.Grains.Tenant(tenant).Remove(store.Id);
        await store.Definition.Clear();
    }

    private Task EraseAttachments(SeriesRow row) =>
        row.Result?.Chunks + row.Roster?.Chunks > 0 ? EraseAttachments(row.Number) : Task.CompletedTask;

    private async Task EraseAttachments(int number)
    {
        await store.Results.Erase(number);
        await store.Rosters.Erase(number);
    }

    /// <summary>For a series with one of its two records missing: not opened yet, or at the last step of its deletion.</summary>
    private async Task<bool> GiveUpIfAbandoned()
    {
        using var locked = await store.Lock.Enter();
        if (await store.Definition.Read() is not { } definition)
        {
            await store.ClearState();
            await store.Alarm.Remove();
            deactivate();
            return false;
        }

        if (await store.StoredState() is null && store.Now > definition.CreatedAt + CreationTime)
        {
            await store.MarkDeleted();
        }

        return await store.StoredState() is not null;
    }
}
