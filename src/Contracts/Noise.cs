namespace BlindMean.Contracts;

/// <summary>A bound on what figures tell about one agent's values, in the terms of differential privacy. Smaller is safer.</summary>
public sealed record PrivacyLoss
{
    /// <summary>One agent's values make an outcome at most e to this power times as likely. 1 is usual.</summary>
    public required ExactNumber Epsilon { get; init; }

    /// <summary>The probability that this bound leaves uncovered; 0.000001 by default.</summary>
    public ExactNumber Delta { get; init; } = new(1, 6);
}

/// <summary>A session's noise, and what it costs in accuracy.</summary>
public sealed record NoiseReport
{
    /// <summary>As in the spec.</summary>
    public required ExactNumber Epsilon { get; init; }

    /// <summary>As in the spec.</summary>
    public required ExactNumber Delta { get; init; }

    /// <summary>The same bound in zero-concentrated differential privacy, in which the costs of sessions add up.</summary>
    public required ExactNumber Rho { get; init; }

    /// <summary>
    /// For each field, the <c>margins</c> that its result will have if all take part. Those that depend on the answers assume
    /// evenly spread ones. A group's margins are named <c>groups.mean</c> and so on.
    /// </summary>
    public required IReadOnlyDictionary<string, IReadOnlyDictionary<string, ExactNumber>> Margins { get; init; }
}
