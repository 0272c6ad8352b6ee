using BlindMean.Contracts;
using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Tenants;

/// <param name="Hash">SHA-256 of the key, which is random and long enough to need no salt.</param>
[Immutable]
public sealed record StoredKey(string Id, byte[] Hash, DateTimeOffset CreatedAt) : IJsonMessage
{
    /// <summary>It is stored only when true, and an earlier release then refuses the record and does not take it for a full key.</summary>
    public bool IsReadOnly { get; init; }

    public TenantKey ToListed() => new() { Id = Id, Scope = IsReadOnly ? KeyScope.Read : KeyScope.Full, CreatedAt = CreatedAt };
}

[GenerateSerializer, Alias("holding")]
public enum Holding
{
    Session,
    Graph,
    Series,
}

/// <summary>One session, graph or series in a tenant's ledger.</summary>
[Immutable]
public sealed record LedgerEntry(Holding Kind, string Id, DateTimeOffset CreatedAt) : IJsonMessage
{
    /// <summary>Orders the entries, and serves as a list's cursor.</summary>
    public long Serial { get; init; }

    public long StoredBytes { get; init; }

    public bool HasEnded { get; init; }

    /// <summary>A session's series. A series names itself, which keeps an earlier release from reading a kind that it lacks.</summary>
    public string? Series { get; init; }

    /// <summary>Of a session outside a series, if it is not kept for ever.</summary>
    public long? KeepSeconds { get; init; }

    /// <summary>When those seconds run out, from the session's end on.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    /// <summary>A hash of the request's Idempotency-Key.</summary>
    public string? KeyHash { get; init; }

    /// <summary>A hash of the request, to notice a key that is reused for another.</summary>
    public string? RequestHash { get; init; }
}

/// <param name="Pages">The numbers of the ledger's pages, ascending.</param>
internal sealed record TenantRecord(string Name, DateTimeOffset CreatedAt, StoredKey[] Keys, int[] Pages, bool IsDeleted)
{
    public static IRecordFormat<TenantRecord> Format { get; } = new JsonFormat<TenantRecord>("tenant");

    public TenantQuotas? Quotas { get; init; }

    public long? KeepSeconds { get; init; }
}
