using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Tenants;

namespace BlindMean.Api.Sessions;

/// <summary>The filters of the list of sessions.</summary>
internal readonly record struct SessionQuery(string? State, string? Name, string? CreatedAfter, string? CreatedBefore, string? Series)
{
    public SessionFilter ToFilter() => new(
        Query.Name<SessionState>(State, "state"),
        Name,
        Query.Time(CreatedAfter, "createdAfter"),
        Query.Time(CreatedBefore, "createdBefore"),
        Series);
}

/// <summary>It goes by what every release has stored: first the ledger's entry, which costs no call, and then the definition.</summary>
internal sealed record SessionFilter(SessionState? State, string? Name, DateTimeOffset? After, DateTimeOffset? Before, string? Series)
{
    /// <summary>An entry has the time of the request, and its definition the time at which the spec had been checked.</summary>
    private static readonly TimeSpan LongestCheck = TimeSpan.FromHours(1);

    public bool RulesOut(LedgerEntry entry) =>
        (entry.HasEnded && State < SessionState.Completed)
        || (Series is not null && entry.Series != Series)
        || entry.CreatedAt >= Before
        || entry.CreatedAt + LongestCheck < After;

    public bool RulesOut(SessionDefinition definition) =>
        definition.CreatedAt >= Before
        || definition.CreatedAt <= After
        || !(definition.Name ?? "").Contains(Name ?? "", StringComparison.OrdinalIgnoreCase);
}
