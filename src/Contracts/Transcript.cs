using System.Text.Json.Serialization;

namespace BlindMean.Contracts;

/// <summary>The masked values of a completed session, from which anyone can redo the sums.</summary>
public sealed record Transcript
{
    /// <summary>The sums that the session computed, except those withheld.</summary>
    public required IReadOnlyList<TranscriptLane> Lanes { get; init; }

    /// <summary>One page of agents.</summary>
    public required IReadOnlyList<TranscriptEntry> Items { get; init; }

    /// <summary>Pass it as <c>after</c> for the next page; null on the last.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Next { get; init; }
}

/// <summary>One sum.</summary>
/// <param name="Name">Such as <c>load.sum</c>.</param>
/// <param name="Modulus">The masked values add up modulo this number.</param>
public sealed record TranscriptLane(string Name, string Modulus)
{
    /// <summary>With noise, if the inputs were multiplied by a power of two to make it finer: divide the lane's sum by this.</summary>
    public string? Scale { get; init; }
}

/// <summary>One agent's masked values.</summary>
/// <param name="Agent">The agent's id.</param>
/// <param name="Masked">One decimal integer for each lane.</param>
public sealed record TranscriptEntry(string Agent, IReadOnlyList<string> Masked);
