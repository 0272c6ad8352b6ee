using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Series;
using Microsoft.Extensions.Caching.Memory;

namespace BlindMean.Grains.Series;

/// <summary>
/// Keeps in this process what never changes about a series: its definition, and each version of its graph. The series may
/// since have been deleted, and its grain decides that.
/// </summary>
public sealed class SeriesProfiles(IGrainFactory grains, IMemoryCache cache)
{
    private static readonly MemoryCacheEntryOptions Lifetime = new() { SlidingExpiration = TimeSpan.FromMinutes(1) };

    public async ValueTask<SeriesProfile?> Find(string id)
    {
        if (cache.TryGetValue(KeyOf(id), out SeriesProfile? known))
        {
            return known;
        }

        if (!Ids.IsWellFormed(id) || await grains.Series(id).ReadDefinition() is not { } definition)
        {
            return null;
        }

        return cache.Set(KeyOf(id), new SeriesProfile(id, definition), Lifetime);
    }

    public async ValueTask<SeriesProfile> Get(string id) => await Find(id) ?? throw Refusals.NotFound("series");

    public ValueTask<GraphProfile> Graph(string id, int version) => Graph(id, version, () => grains.Series(id).ReadGraph(version));

    public void Forget(string id) => cache.Remove(KeyOf(id));

    /// <summary>All who ask at once share one fetch, since every meter wakes at the start of a period and a graph can be large.</summary>
    internal async ValueTask<GraphProfile> Graph(string id, int version, Func<Task<SeriesGraph>> read)
    {
        var key = KeyOf(id, version);
        if (!cache.TryGetValue(key, out Task<GraphProfile>? fetch) || fetch is not { IsFaulted: false, IsCanceled: false })
        {
            // On the thread pool, because the task is shared and must not depend on the grain that happened to ask first.
            fetch = cache.Set(key, Task.Run(async () => new GraphProfile(id, await read())), Lifetime);
        }

        return await fetch;
    }

    private static (string, string, int) KeyOf(string id, int graph = 0) => (Ids.SeriesKind, id, graph);
}

/// <summary>A series' definition and what can be worked out from it.</summary>
public sealed class SeriesProfile(string id, SeriesDefinition definition)
{
    public string Id => id;

    public SeriesDefinition Definition => definition;

    /// <summary>Null if the tenant opens each session.</summary>
    public Timetable? Timetable { get; } = definition.Spec.Schedule is { } schedule ? new Timetable(schedule) : null;

    /// <summary>Null if the figures are exact.</summary>
    public NoiseBudget? Budget { get; } = NoiseBudget.Of(definition.Spec.Noise, definition.Spec.Budget);

    public TimeSpan KeepsSessionsFor { get; } = TimeSpan.FromSeconds(definition.Spec.KeepSeconds!.Value);

    public string SessionId(int number) => SessionIds.Of(id, number);
}

/// <summary>One version of a series' graph and what can be worked out from it.</summary>
public sealed class GraphProfile(string series, SeriesGraph graph)
{
    private readonly Lazy<Dictionary<int, int>> _indices =
        new(() => graph.Members.Index().ToDictionary(member => member.Item, member => member.Index));

    private readonly Lazy<Task<CohortLayout[]>> _layouts = new(() => Task.Run(() => CohortLayout.Slice(graph.Body.ToGraph())));

    public AgentNames Names { get; } = new(graph.Body.Names);

    /// <summary>Any session on this graph, as far as its question and its privacy go.</summary>
    public SessionProfile Session { get; } = new(series, graph.Template.Definition);

    internal long SessionBytes => graph.Template.StoredBytes;

    internal Task<CohortLayout[]> Layouts => _layouts.Value;

    public int MemberAt(int index) => graph.Members[index];

    /// <summary>Null for a member who has left, or has not joined yet.</summary>
    public int? IndexOf(int member) => _indices.Value.TryGetValue(member, out var index) ? index : null;

    /// <summary>Whether the member had joined by this version, whether or not it is still there.</summary>
    public bool HasEnrolled(int member) => member < graph.Enrolled;
}
