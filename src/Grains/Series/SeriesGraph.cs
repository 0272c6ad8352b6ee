using BlindMean.Grains.Graphs;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Grains.Series;

/// <summary>
/// One version of a series' members and links, with the session that was planned on them. It is planned once, so opening
/// a session analyses nothing, and no later release or setting can change the terms behind the members' links.
/// </summary>
/// <param name="Members">
/// Each agent's member number, which is what its token holds. It stays while the agent does, and is never given out again.
/// </param>
/// <param name="Enrolled">How many member numbers have been given out.</param>
[GenerateSerializer, Immutable, Alias("series-graph")]
public sealed record SeriesGraph(
    [property: Id(0)] GraphBody Body,
    [property: Id(1)] int[] Members,
    [property: Id(2)] int Enrolled,
    [property: Id(3)] SessionTemplate Template)
{
    /// <summary>As a series' first graph.</summary>
    public static SeriesGraph From(SessionPlan plan, string series, string tenant, Limits limits, DateTimeOffset now)
    {
        var template = new SessionTemplate(SessionDefinition.From(plan, series, tenant, limits, now), plan.StoredBytes);
        var count = plan.Graph.Names.Count;
        return new SeriesGraph(GraphBody.From(plan.Graph), [.. Enumerable.Range(0, count)], count, template);
    }

    public long StoredBytes() => Format(version: 1).Encode(this).Length;

    internal static IRecordFormat<SeriesGraph> Format(int version) => new BinaryFormat<SeriesGraph>(
        $"graph-{version}",
        graph =>
        [
            Parts.FromNames(graph.Body.Names), Parts.FromInts(graph.Body.Ends), Parts.FromInts(graph.Members),
            Parts.FromInts([graph.Enrolled]), StoredJson.Write(graph.Template, out _),
        ],
        parts => new(
            new GraphBody(Parts.ToNames(parts[0]), Parts.ToInts(parts[1])),
            Parts.ToInts(parts[2]),
            Parts.ToInts(parts[3])[0],
            StoredJson.Read<SessionTemplate>(parts[4])));

    internal bool IsSameAs(SeriesGraph other) =>
        Body.Names.AsSpan().SequenceEqual(other.Body.Names) && Body.Ends.AsSpan().SequenceEqual(other.Body.Ends)
        && Template.Definition.IsGenerated == other.Template.Definition.IsGenerated;

    /// <summary>This graph as the successor of another: those who stay keep their member numbers, and the rest get new ones.</summary>
    internal SeriesGraph After(SeriesGraph previous)
    {
        var staying = previous.Body.Names.Zip(previous.Members).ToDictionary(StringComparer.Ordinal);
        var members = new int[Body.Names.Length];
        var enrolled = previous.Enrolled;
        for (var index = 0; index < members.Length; index++)
        {
            members[index] = staying.TryGetValue(Body.Names[index], out var member) ? member : enrolled++;
        }

        return this with { Members = members, Enrolled = enrolled };
    }
}

/// <summary>A session's definition, but for its id and its times. It holds nothing random: each session draws its own keys.</summary>
/// <param name="StoredBytes">What each session counts for in the tenant's quota.</param>
[Immutable]
public sealed record SessionTemplate(SessionDefinition Definition, long StoredBytes) : IJsonMessage;
