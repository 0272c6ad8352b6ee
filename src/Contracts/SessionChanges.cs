using System.Text.Json.Serialization;

namespace BlindMean.Contracts;

/// <summary>A change to a session that is collecting.</summary>
public sealed record SessionChange
{
    /// <summary>The new time at which collecting closes by itself, earlier or later than the present one.</summary>
    public required DateTimeOffset Deadline { get; init; }
}

/// <summary>Names the invitation to replace.</summary>
public sealed record ReissueSpec
{
    /// <summary>The id of an agent, a member or a helper.</summary>
    [JsonConverter(typeof(AgentIdConverter))]
    public required string Agent { get; init; }
}
