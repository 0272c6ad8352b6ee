using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Tenants;

namespace BlindMean.Api.Tenants;

internal sealed class LedgerPages(IGrainFactory grains, FanOut fanOut)
{
    private const int DefaultSize = 100;
    private const int EntriesAtOnce = 32;

    /// <summary>A page of a tenant's sessions or graphs, newest first.</summary>
    /// <param name="view">Answers null for an entry to pass over.</param>
    public async Task<Page<T>> Read<T>(string tenant, Holding kind, PageQuery page, Func<LedgerEntry, Task<T?>> view)
        where T : class
    {
        var (size, below) = (page.Size(DefaultSize), page.Cursor(long.MaxValue));
        var found = new List<(long Serial, T Item)>();

        // One more than the page holds, to know whether another page follows.
        while (found.Count <= size
            && await grains.Tenant(tenant).List(kind, below, Math.Max(size + 1 - found.Count, EntriesAtOnce)) is { Length: > 0 } entries)
        {
            var items = await fanOut.Map(entries.Length, EntriesAtOnce, at => view(entries[at]));
            found.AddRange(entries.Zip(items).Where(pair => pair.Second is not null).Select(pair => (pair.First.Serial, pair.Second!)));
            below = entries[^1].Serial;
        }

        return new Page<T>(
            [.. found.Take(size).Select(pair => pair.Item)], found.Count > size ? PageQuery.Next(found[size - 1].Serial) : null);
    }
}
