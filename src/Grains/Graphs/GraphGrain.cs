using BlindMean.Contracts;
using BlindMean.Grains.Duplicates;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Grains.Graphs;

/// <summary>A stored graph. Sessions copy it, so deleting it leaves them whole. The tenant's ledger says who owns it.</summary>
[Alias("graph"), GrainInterfaceType(Ids.GraphKind)]
public interface IGraphGrain : IGrainWithStringKey
{
    /// <summary>The first write stands.</summary>
    [Alias("store")]
    Task Store([Immutable] StoredGraph summary, GraphBody body);

    [Alias("read-summary")]
    [return: Immutable]
    Task<StoredGraph?> ReadSummary();

    [Alias("read-body")]
    Task<GraphBody?> ReadBody();

    [Alias("delete")]
    Task Delete();
}

/// <param name="Ends">Each edge's two indices, end to end.</param>
[GenerateSerializer, Immutable, Alias("graph-body")]
public sealed record GraphBody([property: Id(0)] string[] Names, [property: Id(1)] int[] Ends)
{
    internal static IRecordFormat<GraphBody> Format { get; } = new BinaryFormat<GraphBody>(
        "body",
        body => [Parts.FromNames(body.Names), Parts.FromInts(body.Ends)],
        parts => new(Parts.ToNames(parts[0]), Parts.ToInts(parts[1])));

    public static GraphBody From(NamedGraph graph) => new([.. graph.Names], graph.Graph.Ends());

    public NamedGraph ToGraph() => new(Names, Graph.FromEnds(Names.Length, Ends));
}

[GrainType(Ids.GraphKind)]
internal sealed class GraphGrain : StoredGrain, IGraphGrain
{
    private static readonly JsonFormat<StoredGraph> SummaryFormat = new("summary");

    private readonly GrainServices _services;
    private readonly Durable<StoredGraph> _summary;

    public GraphGrain(GrainServices services) => (_services, _summary) = (services, services.Record(this, SummaryFormat));

    /// <summary>Opened for each use, because it can be tens of megabytes.</summary>
    private Durable<GraphBody> Body => _services.Record(this, GraphBody.Format);

    public async Task Store(StoredGraph summary, GraphBody body)
    {
        if (await _summary.Read() is null)
        {
            await Body.Write(body);
            await _summary.Write(summary);
        }
    }

    public Task<StoredGraph?> ReadSummary() => _summary.Read().AsTask();

    public Task<GraphBody?> ReadBody() => Body.Read().AsTask();

    public async Task Delete()
    {
        await Body.Clear();
        await _summary.Clear();
        DeactivateOnIdle();
    }

    public override IEnumerable<IDurable> RecordsInMemory(bool all) => [_summary];
}
