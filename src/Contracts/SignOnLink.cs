namespace BlindMean.Contracts;

/// <summary>Says which tokens of the service's OpenID Connect provider act for a tenant, and what they may do.</summary>
public sealed record SignOnLink
{
    /// <summary>A token must have each of these claims with exactly this value, or with a list that holds it.</summary>
    public required IReadOnlyDictionary<string, string> Claims { get; init; }

    /// <summary>The claim that lists a token's roles; <c>roles</c> by default.</summary>
    public string? RolesClaim { get; init; }

    /// <summary>Any of these roles gives the access of a full key.</summary>
    public IReadOnlyList<string>? FullRoles { get; init; }

    /// <summary>Any of these roles gives the access of a read-only key.</summary>
    public IReadOnlyList<string>? ReadRoles { get; init; }
}
