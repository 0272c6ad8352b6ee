using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Series;

internal sealed record KeptSession(int Number, DateTimeOffset EndedAt);

/// <summary>
/// The queue of sessions that have ended and are not yet erased, in pages. The series' state holds its two ends, so a change
/// here counts only once that is written. Use it while holding the series' lock.
/// </summary>
internal sealed class KeptSessions(Grain owner, GrainServices services)
{
    private const int PageSize = 64;

    private readonly NumberedRecords<KeptSession[]> _pages = new(owner, services, "kept");

    /// <returns>The state to write.</returns>
    public async Task<SeriesState> Append(SeriesState state, KeptSession session)
    {
        var page = _pages[state.Ended / PageSize];
        await page.Write([.. (await page.Read() ?? []).Take(state.Ended % PageSize), session]);
        return state with { Ended = state.Ended + 1 };
    }

    /// <summary>The oldest, as far as one page goes.</summary>
    public async Task<KeptSession[]> Oldest(SeriesState state) => state.Expired == state.Ended
        ? []
        : [.. (await _pages[state.Expired / PageSize].Read() ?? []).Skip(state.Expired % PageSize).Take(state.Ended - state.Expired)];

    /// <returns>The state to write.</returns>
    public async Task<SeriesState> Drop(SeriesState state, int count)
    {
        // A page goes only once the stored state has moved past it.
        if (state.Expired > 0 && state.Expired % PageSize == 0)
        {
            await _pages[(state.Expired / PageSize) - 1].Clear();
        }

        return state with { Expired = state.Expired + count };
    }

    public async Task Erase(SeriesState state)
    {
        for (var page = Math.Max(0, (state.Expired / PageSize) - 1); page <= state.Ended / PageSize; page++)
        {
            await _pages[page].Clear();
        }
    }
}
