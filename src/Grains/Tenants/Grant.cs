namespace BlindMean.Grains.Tenants;

/// <summary>What a key or a signed-in user may do, and for which tenant.</summary>
/// <param name="Actor">Names the caller in the audit log.</param>
[GenerateSerializer, Immutable, Alias("grant")]
public sealed record Grant([property: Id(0)] string Tenant, [property: Id(1)] string Actor, [property: Id(2)] bool IsReadOnly);
