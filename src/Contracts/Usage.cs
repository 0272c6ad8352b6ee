namespace BlindMean.Contracts;

/// <summary>Quotas of one tenant. Where a member is absent, the service's own quota holds.</summary>
public sealed record TenantQuotas
{
    /// <summary>Sessions that have not ended.</summary>
    public int? MaxActiveSessions { get; init; }

    /// <summary>Sessions outside a series.</summary>
    public int? MaxSessions { get; init; }

    /// <summary>Series.</summary>
    public int? MaxSeries { get; init; }

    /// <summary>Stored graphs.</summary>
    public int? MaxGraphs { get; init; }

    /// <summary>Sessions, series and graphs together, in bytes.</summary>
    public long? MaxStoredBytes { get; init; }

    /// <summary>Keys.</summary>
    public int? MaxKeys { get; init; }
}

/// <summary>A change to a tenant. A member that is left out stays as it is, and null puts it back to its default.</summary>
public sealed record TenantChange
{
    /// <summary>In place of the service's own quotas.</summary>
    public TenantQuotas? Quotas { get; init; }

    /// <summary>The <c>keepSeconds</c> of sessions that are created from now on without one.</summary>
    public long? KeepSeconds { get; init; }
}

/// <summary>What a tenant holds, beside what it may hold.</summary>
public sealed record Usage
{
    /// <summary>The tenant's id.</summary>
    public required string Tenant { get; init; }

    /// <summary>What the caller may do.</summary>
    public KeyScope Scope { get; init; }

    /// <summary>How long a new session is kept after its end, unless its spec says otherwise. Absent means for ever.</summary>
    public long? KeepSeconds { get; init; }

    /// <summary>Sessions that have not ended.</summary>
    public required QuotaUse ActiveSessions { get; init; }

    /// <summary>Sessions outside a series.</summary>
    public required QuotaUse Sessions { get; init; }

    /// <summary>Series.</summary>
    public required QuotaUse Series { get; init; }

    /// <summary>Stored graphs.</summary>
    public required QuotaUse Graphs { get; init; }

    /// <summary>Sessions, series and graphs together, in bytes, as estimated.</summary>
    public required QuotaUse StoredBytes { get; init; }

    /// <summary>Keys.</summary>
    public required QuotaUse Keys { get; init; }
}

/// <summary>A count beside its quota.</summary>
/// <param name="Used">How much the tenant holds.</param>
/// <param name="Quota">The most that it may hold.</param>
public sealed record QuotaUse(long Used, long Quota);

/// <summary>One line of a tenant's audit log. It holds no key, token, name or value.</summary>
/// <param name="Time">When it happened.</param>
/// <param name="Actor"><c>key:</c> and a key's id, <c>user:</c> and a signed-in user's id, <c>admin</c> or <c>service</c>.</param>
/// <param name="Action">Such as <c>session.created</c>.</param>
/// <param name="Target">The id of what it happened to.</param>
public sealed record AuditEntry(DateTimeOffset Time, string Actor, string Action, string Target);
