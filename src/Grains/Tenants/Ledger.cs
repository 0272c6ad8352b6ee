using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Tenants;

/// <summary>A tenant's holdings, in pages, so that a change rewrites one small record. Writes need the tenant's lock.</summary>
internal sealed class Ledger(Durable<TenantRecord> tenant, Func<IRecordFormat<LedgerEntry[]>, Durable<LedgerEntry[]>> open)
{
    private const int PageSize = 32;

    private readonly Dictionary<int, Durable<LedgerEntry[]>> _pages = [];

    /// <summary>Oldest first.</summary>
    public async Task<List<LedgerEntry>> Entries()
    {
        var entries = new List<LedgerEntry>();
        foreach (var number in (await tenant.Read())?.Pages ?? [])
        {
            entries.AddRange(await Page(number).Read() ?? []);
        }

        return entries;
    }

    public async Task Append(LedgerEntry entry)
    {
        var record = (await tenant.Read())!;
        var number = record.Pages[^1];
        var entries = await Page(number).Read() ?? [];
        var serial = entries.Length == 0 ? (long)number * PageSize : entries[^1].Serial + 1;
        if (serial / PageSize > number)
        {
            // A page is listed before it is written, so none is ever stored that the tenant does not know of.
            await tenant.Write(record with { Pages = [.. record.Pages, ++number] });
            entries = [];
        }

        await Page(number).Write([.. entries, entry with { Serial = serial }]);
    }

    /// <param name="change">Answers null to remove the entry.</param>
    public async Task Change(string id, Func<LedgerEntry, LedgerEntry?> change)
    {
        if ((await Entries()).FindLast(entry => entry.Id == id) is not { } found)
        {
            return;
        }

        var number = (int)(found.Serial / PageSize);
        LedgerEntry[] entries =
            [.. (await Page(number).Read())!.Select(entry => entry.Id == id ? change(entry) : entry).OfType<LedgerEntry>()];
        await (entries.Length > 0 ? Page(number).Write(entries) : Page(number).Clear());
        if (entries.Length == 0 && await tenant.Read() is { } record && number != record.Pages[^1])
        {
            await tenant.Write(record with { Pages = [.. record.Pages.Where(page => page != number)] });
            _pages.Remove(number);
        }
    }

    private Durable<LedgerEntry[]> Page(int number) =>
        _pages.TryGetValue(number, out var page) ? page : _pages[number] = open(new JsonFormat<LedgerEntry[]>($"ledger-{number}"));
}
