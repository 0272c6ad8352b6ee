using BlindMean.Grains.Tenants;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Grains.Series;

/// <summary>
/// A series' members, the sessions that it has opened, and their rows of results. No input passes through it: it only says
/// which session a number stands for.
/// </summary>
[Alias("series"), GrainInterfaceType(Ids.SeriesKind)]
public interface ISeriesGrain : IGrainWithStringKey
{
    /// <summary>
    /// First of two steps of creation. A series that is never opened erases itself. Returns the series to <see cref="Open"/>:
    /// an earlier one, if the claim repeats its key.
    /// </summary>
    [Alias("begin")]
    Task<string> Begin(SeriesDefinition definition, SeriesGraph graph, LedgerEntry claim);

    [Alias("open")]
    Task Open();

    /// <summary>True from <see cref="Begin"/> until <see cref="Delete"/>.</summary>
    [Alias("exists")]
    Task<bool> Exists();

    /// <summary>Null if there is no such series. The token key comes decrypted.</summary>
    [Alias("read-definition")]
    Task<SeriesDefinition?> ReadDefinition();

    /// <summary>
    /// Null if the series is not there. Waits a short while, at most <paramref name="wait"/>, for it to open more
    /// sessions.
    /// </summary>
    [Alias("describe")]
    Task<SeriesState?> Describe(int opened = 0, TimeSpan wait = default);

    [Alias("read-graph")]
    Task<SeriesGraph> ReadGraph(int version);

    /// <summary>For the sessions that open from now on. Giving the present graph again changes nothing.</summary>
    [Alias("change-graph")]
    Task ChangeGraph(SeriesGraph graph);

    /// <inheritdoc cref="Reissues.With"/>
    [Alias("reissue")]
    Task<Reissues> Reissue(int? agent, string request);

    /// <summary>Null if the latest generation is the one that the caller knows.</summary>
    [Alias("read-reissues")]
    Task<Reissues?> ReadReissues(int known);

    /// <summary>The version of that session's graph, or null if this number has had no session. The session may have been erased.</summary>
    [Alias("find")]
    Task<int?> Find(int number);

    /// <summary>With a schedule: as <see cref="Find"/>, but it opens the period's session if need be, or refuses.</summary>
    [Alias("open-period")]
    Task<int> OpenPeriod(int number);

    /// <summary>Without a schedule: opens the next session, and returns its number, or the one that the key got first.</summary>
    [Alias("open-next")]
    Task<int> OpenNext(string keyHash);

    /// <summary>Whether that session has been admitted and has no row yet. A session asks, so that no late call revives it.</summary>
    [Alias("awaits")]
    Task<bool> Awaits(int number);

    /// <summary>A session calls this until it succeeds, and before it erases itself.</summary>
    [Alias("note-ended")]
    Task NoteEnded(int number, bool isDeleted);

    /// <summary>The first rows of that range of numbers, ascending. Null if the series is not there.</summary>
    [Alias("read-rows")]
    Task<RowBatch?> ReadRows(int first, int last);

    /// <summary>A part of a result that is too long for its row.</summary>
    [Alias("read-result-chunk")]
    [return: Immutable]
    Task<byte[]> ReadResultChunk(int number, int chunk);

    /// <summary>The series is gone at once. False means that erasing its sessions and rows goes on.</summary>
    [Alias("delete")]
    Task<bool> Delete();
}
