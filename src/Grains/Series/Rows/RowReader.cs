using BlindMean.Contracts;

namespace BlindMean.Grains.Series;

/// <summary>Reads a series' stored rows together with those of its unfinished sessions, a bounded number in each call.</summary>
internal sealed class RowReader(SeriesStore store, RowWriter writer)
{
    private const int MaxRows = 256;
    private const int SessionsAtOnce = 16;

    public async Task<RowBatch?> Read(int first, int last)
    {
        if (await store.FindState() is not { } before)
        {
            return null;
        }

        // Whoever has seen a session end must find its row, even if the session's own word of that is still on its way.
        var asked = UnfinishedIn(before, first, last);
        var states = await store.Services.FanOut.Map(asked.Length, SessionsAtOnce, at => writer.WriteIfEnded(asked[at]));
        var stateOf = asked.Select(session => session.Number).Zip(states).ToDictionary();

        using var locked = await store.Lock.Enter();
        if (await store.FindState() is not { } state)
        {
            return null;
        }

        var unfinished = UnfinishedIn(state, first, last)
            .Select(session => SeriesRow.Of(session, stateOf.GetValueOrDefault(session.Number) ?? SessionState.Collecting));
        SeriesRow[] rows = [.. (await Stored(first, last)).UnionBy(unfinished, row => row.Number).OrderBy(row => row.Number).Take(MaxRows)];
        return new RowBatch(rows, rows.Length == MaxRows && rows[^1].Number < last ? rows[^1].Number + 1 : null);
    }

    private static OpenedSession[] UnfinishedIn(SeriesState state, int first, int last) =>
        [.. state.Unfinished.Where(session => session.Number >= first && session.Number <= last).Take(MaxRows)];

    private async Task<List<SeriesRow>> Stored(int first, int last)
    {
        var rows = new List<SeriesRow>();
        await foreach (var row in store.Rows.From(first))
        {
            if (row.Number <= last)
            {
                rows.Add(row);
            }

            if (row.Number >= last || rows.Count == MaxRows)
            {
                break;
            }
        }

        return rows;
    }
}
