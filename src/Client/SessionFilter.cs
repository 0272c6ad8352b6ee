using System.Text.Json;
using BlindMean.Client.Http;
using BlindMean.Contracts;

namespace BlindMean.Client;

/// <summary>Which sessions to find. A member that is null rules none out.</summary>
public sealed class SessionFilter
{
    /// <summary>Where they stand.</summary>
    public SessionState? State { get; init; }

    /// <summary>A part of their name, in any case.</summary>
    public string? Name { get; init; }

    /// <summary>Only those created after this time.</summary>
    public DateTimeOffset? CreatedAfter { get; init; }

    /// <summary>Only those created before this time.</summary>
    public DateTimeOffset? CreatedBefore { get; init; }

    /// <summary>The id of their series.</summary>
    public string? Series { get; init; }

    internal Call AddTo(Call call) => call
        .Query("state", State is null ? null : JsonNamingPolicy.CamelCase.ConvertName($"{State}"))
        .Query("name", Name)
        .Query("createdAfter", CreatedAfter?.ToString("O"))
        .Query("createdBefore", CreatedBefore?.ToString("O"))
        .Query("series", Series);
}
