namespace BlindMean.Contracts;

/// <summary>A tenant to create.</summary>
public sealed record TenantSpec
{
    /// <summary>A label of up to 200 characters.</summary>
    public required string Name { get; init; }
}

/// <summary>An organisation with keys, sessions and graphs of its own.</summary>
public sealed record Tenant
{
    /// <summary>The tenant's id.</summary>
    public required string Id { get; init; }

    /// <summary>Its label.</summary>
    public required string Name { get; init; }

    /// <summary>When it was created.</summary>
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>Its keys, without their secrets.</summary>
    public IReadOnlyList<TenantKey> Keys { get; init; } = [];

    /// <summary>The quotas that it has in place of the service's own.</summary>
    public TenantQuotas? Quotas { get; init; }

    /// <summary>The <c>keepSeconds</c> of its new sessions that have none. Absent means for ever.</summary>
    public long? KeepSeconds { get; init; }

    /// <summary>Its first key. Shown once, on creation.</summary>
    public string? ApiKey { get; init; }
}

/// <summary>What a tenant's key may do.</summary>
public enum KeyScope
{
    /// <summary>All that its tenant may.</summary>
    Full,

    /// <summary>Read sessions, series, graphs and results. It sees no invitation, and changes nothing.</summary>
    Read,
}

/// <summary>A key to add.</summary>
public sealed record KeySpec
{
    /// <summary><c>full</c> by default.</summary>
    public KeyScope Scope { get; init; }
}

/// <summary>One of a tenant's keys.</summary>
public sealed record TenantKey
{
    /// <summary>The id to revoke it by.</summary>
    public required string Id { get; init; }

    /// <summary>What it may do.</summary>
    public KeyScope Scope { get; init; }

    /// <summary>When it was made.</summary>
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>The key itself. Shown once, on creation.</summary>
    public string? ApiKey { get; init; }
}
