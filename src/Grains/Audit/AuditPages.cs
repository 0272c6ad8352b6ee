using System.Globalization;
using BlindMean.Contracts;
using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Audit;

/// <summary>
/// The audit log as a ring of small records, so that an entry rewrites one page and the oldest page makes room for the newest.
/// Use it while holding the grain's lock.
/// </summary>
internal sealed class AuditPages(Grain owner, GrainServices services)
{
    internal const int PageSize = 25;
    internal const int PagesKept = 400;

    private static readonly TimeSpan RepeatTime = TimeSpan.FromMinutes(1);

    /// <summary>The number of the newest page. It is written before that page, so no page is stored that erasing would miss.</summary>
    private readonly Durable<int[]> _head = services.Record(owner, new JsonFormat<int[]>("head"));
    private (int Number, Durable<StoredPage> Record)? _newest;

    public IDurable[] Records => _newest is { } newest ? [_head, newest.Record] : [_head];

    public async Task Append(IEnumerable<AuditEntry> entries)
    {
        var number = await Head();
        var page = await EntriesOf(number);
        var stored = page.Count;
        foreach (var entry in entries)
        {
            if (page.Exists(earlier => IsRepeat(earlier, entry)))
            {
                continue;
            }

            if (page.Count == PageSize)
            {
                await Store(number, page, stored);
                await _head.Write([++number]);
                (page, stored) = ([], 0);
            }

            page.Add(entry);
        }

        await Store(number, page, stored);
    }

    /// <param name="below">An entry's serial is its page's number × <see cref="PageSize"/> + its place.</param>
    public async Task<Page<AuditEntry>> Read(long below, int limit)
    {
        var head = await Head();
        var found = new List<(long Serial, AuditEntry Entry)>();
        var oldest = Math.Max(0, head - PagesKept + 1);
        for (var number = (int)Math.Min(head, below / PageSize); number >= oldest && found.Count <= limit; number--)
        {
            var page = (await EntriesOf(number)).Select((entry, place) => (Serial: ((long)number * PageSize) + place, entry));
            found.AddRange(page.Where(item => item.Serial < below).Reverse());
        }

        var next = found.Count > limit ? found[limit - 1].Serial.ToString(CultureInfo.InvariantCulture) : null;
        return new Page<AuditEntry>([.. found.Take(limit).Select(item => item.Entry)], next);
    }

    public async Task Erase()
    {
        var head = await Head();
        for (var number = head; number >= 0 && number > head - PagesKept; number--)
        {
            await RecordOf(number).Clear();
        }

        await _head.Clear();
    }

    /// <summary>Paging through invitations, polling them, or repeating a request would otherwise push all else out of the log.</summary>
    private static bool IsRepeat(AuditEntry earlier, AuditEntry entry) =>
        (earlier.Target, earlier.Action, earlier.Actor) == (entry.Target, entry.Action, entry.Actor)
        && entry.Time - earlier.Time < RepeatTime && AuditActions.RepeatsChangeNothing(entry.Action);

    private async Task<int> Head() => (await _head.Read())?[0] ?? 0;

    /// <summary>Until a page is first written, its record still holds the page of one lap before.</summary>
    private async Task<List<AuditEntry>> EntriesOf(int number) =>
        await RecordOf(number).Read() is { } page && page.Number == number ? [.. page.Entries] : [];

    private Task Store(int number, List<AuditEntry> entries, int stored) =>
        entries.Count > stored ? RecordOf(number).Write(new StoredPage(number, [.. entries])) : Task.CompletedTask;

    /// <summary>Only the newest page stays in memory.</summary>
    private Durable<StoredPage> RecordOf(int number)
    {
        if (_newest?.Number == number)
        {
            return _newest.Value.Record;
        }

        var record = services.Record(owner, new BinaryFormat<StoredPage>(
            $"page-{number % PagesKept}",
            page => [Parts.FromInts([page.Number]), StoredJson.Write(page.Entries, out _)],
            parts => new(Parts.ToInts(parts[0])[0], StoredJson.Read<AuditEntry[]>(parts[1]))));
        _newest = _newest?.Number > number ? _newest : (number, record);
        return record;
    }

    private sealed record StoredPage(int Number, AuditEntry[] Entries);
}
