using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Series;

/// <summary>
/// A series' rows, by number. Numbers may lie far apart and arrive in any order, so they form a tree of fixed depth, in which
/// no record grows past a bound and a new row costs the same after years. Use it while holding the series' lock.
/// <code>
/// directories ─► directory-d ─► rows-p     p = number / 64, d = p / 1024; each lists those below it that exist
/// </code>
/// </summary>
internal sealed class RowPages(Grain owner, GrainServices services)
{
    private const int RowsInAPage = 64;
    private const int PagesInADirectory = 1024;

    private readonly Durable<int[]> _root = services.Record(owner, new JsonFormat<int[]>("directories"));
    private readonly NumberedRecords<int[]> _directories = new(owner, services, "directory");
    private readonly NumberedRecords<SeriesRow[]> _pages = new(owner, services, "rows");

    public async Task<SeriesRow?> Find(int number) =>
        Array.Find(await _pages[number / RowsInAPage].Read() ?? [], row => row.Number == number);

    /// <summary>Adds or replaces a row. A record is listed before it is written, so an erasure finds every one.</summary>
    public async Task Put(SeriesRow row)
    {
        var page = row.Number / RowsInAPage;
        await List(_root, page / PagesInADirectory);
        await List(_directories[page / PagesInADirectory], page);
        var others = (await _pages[page].Read() ?? []).Where(other => other.Number != row.Number);
        await _pages[page].Write([.. others.Append(row).OrderBy(any => any.Number)]);
    }

    /// <summary>The rows from that number on, or from that number back.</summary>
    public async IAsyncEnumerable<SeriesRow> From(int number, bool backwards = false)
    {
        var first = number / RowsInAPage;
        foreach (var directory in Onwards(await _root.Read(), listed => listed, first / PagesInADirectory))
        {
            foreach (var page in Onwards(await _directories[directory].Read(), listed => listed, first))
            {
                foreach (var row in Onwards(await _pages[page].Read(), row => row.Number, number))
                {
                    yield return row;
                }
            }
        }

        IEnumerable<T> Onwards<T>(T[]? ascending, Func<T, int> numberOf, int start) => backwards
            ? (ascending ?? []).Where(item => numberOf(item) <= start).Reverse()
            : (ascending ?? []).Where(item => numberOf(item) >= start);
    }

    /// <summary>Erases the last page, or a list that has become empty. False once nothing is left.</summary>
    /// <param name="eraseAttachments">Runs for each row, before its page goes.</param>
    public async Task<bool> EraseSome(Func<SeriesRow, Task> eraseAttachments)
    {
        if (await _root.Read() is not [.. var earlier, var last])
        {
            await _root.Clear();
            return false;
        }

        var directory = _directories[last];
        if (await directory.Read() is not [.. var before, var page])
        {
            await directory.Clear();
            await _root.Write(earlier);
            return true;
        }

        foreach (var row in await _pages[page].Read() ?? [])
        {
            await eraseAttachments(row);
        }

        await _pages[page].Clear();
        await directory.Write(before);
        return true;
    }

    private static async Task List(Durable<int[]> list, int number)
    {
        var listed = await list.Read() ?? [];
        if (!listed.Contains(number))
        {
            await list.Write([.. listed.Append(number).Order()]);
        }
    }
}
