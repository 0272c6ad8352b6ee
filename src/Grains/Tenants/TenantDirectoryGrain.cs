using BlindMean.Grains.Duplicates;
using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Tenants;

/// <summary>The ids of all tenants, for the admin's list. No tenant's request touches it.</summary>
[Alias("tenant-directory"), GrainInterfaceType(Ids.TenantsKind)]
public interface ITenantDirectoryGrain : IGrainWithStringKey
{
    [Alias("add")]
    Task Add(string tenant);

    [Alias("remove")]
    Task Remove(string tenant);

    /// <summary>In order of id, from after that one.</summary>
    [Alias("list")]
    Task<string[]> List(string after, int limit);

    /// <summary>Reads from the store, to prove that the cluster can.</summary>
    [Alias("probe")]
    Task Probe();
}

[GrainType(Ids.TenantsKind)]
internal sealed class TenantDirectoryGrain : StoredGrain, ITenantDirectoryGrain
{
    private static readonly JsonFormat<string[]> Format = new("directory");
    private static readonly JsonFormat<string> NeverWritten = new("probe");

    private readonly GrainServices _services;
    private readonly Durable<string[]> _ids;

    public TenantDirectoryGrain(GrainServices services) => (_services, _ids) = (services, services.Record(this, Format));

    public async Task Add(string tenant) => await _ids.Write([.. (await _ids.Read() ?? []).Union([tenant]).Order(StringComparer.Ordinal)]);

    public async Task Remove(string tenant) => await _ids.Write([.. (await _ids.Read() ?? []).Except([tenant])]);

    public async Task<string[]> List(string after, int limit) =>
        [.. (await _ids.Read() ?? []).Where(id => string.CompareOrdinal(id, after) > 0).Take(limit)];

    public Task Probe() => _services.Record(this, NeverWritten).Read().AsTask();

    public override IEnumerable<IDurable> RecordsInMemory(bool all) => [_ids];
}
