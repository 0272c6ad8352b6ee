using BlindMean.Contracts;

namespace BlindMean.Grains.Tenants;

/// <summary>
/// A tenant's keys, and the ledger of what it owns. Being one grain, it holds the quotas across every replica of the API.
/// </summary>
[Alias("tenant"), GrainInterfaceType(Ids.TenantKind)]
public interface ITenantGrain : IGrainWithStringKey
{
    [Alias("create")]
    Task Create(string name, StoredKey firstKey);

    /// <summary>Null if there is no such tenant.</summary>
    [Alias("describe")]
    Task<Tenant?> Describe();

    /// <summary>Null if the tenant has no such key.</summary>
    [Alias("grant-of")]
    Task<Grant?> GrantOf([Immutable] byte[] hash);

    /// <summary>For an API of the first release, during an upgrade. It knows only full keys, so a read-only one is false.</summary>
    [Alias("has-key")]
    Task<bool> HasKey([Immutable] byte[] hash);

    /// <param name="cleared">The members to put back to their defaults, such as <c>quotas.maxKeys</c>.</param>
    [Alias("configure")]
    Task Configure(TenantChange change, string[] cleared);

    /// <summary>The default for new sessions.</summary>
    [Alias("read-keep-seconds")]
    Task<long?> ReadKeepSeconds();

    [Alias("read-usage")]
    Task<Usage> ReadUsage();

    [Alias("add-key")]
    Task AddKey(StoredKey key);

    [Alias("revoke-key")]
    Task RevokeKey(string keyId);

    /// <summary>Enters a holding, within the quotas. Returns its id, or the id that its idempotency key got first.</summary>
    [Alias("enter")]
    Task<string> Enter(LedgerEntry entry);

    /// <summary>Refuses what <see cref="Enter"/> would refuse now, and enters nothing.</summary>
    [Alias("check-room")]
    Task CheckRoom(LedgerEntry entry);

    /// <summary>Notes that a series has grown, within the quota.</summary>
    [Alias("resize")]
    Task Resize(string id, long storedBytes);

    /// <summary>The id that this entry's idempotency key got first, if any.</summary>
    [Alias("recall")]
    Task<string?> Recall(LedgerEntry entry);

    [Alias("owns")]
    Task<bool> Owns(Holding kind, string id);

    [Alias("note-ended")]
    Task NoteEnded(string session);

    [Alias("remove")]
    Task Remove(string id);

    /// <summary>Newest first, from below that serial.</summary>
    [Alias("list")]
    [return: Immutable]
    Task<LedgerEntry[]> List(Holding kind, long below, int limit);

    /// <summary>The keys stop working at once. False means that erasing what the tenant owned goes on.</summary>
    [Alias("delete")]
    Task<bool> Delete();
}
