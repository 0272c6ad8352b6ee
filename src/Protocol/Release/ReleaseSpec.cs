using BlindMean.Contracts;

namespace BlindMean.Protocol.Release;

/// <summary>What a session's release depends on besides its fields. In a sealed session all of it is in the terms.</summary>
/// <param name="AgentCount">The participants invited.</param>
/// <param name="Tolerate">The colluders that the session is asked to withstand.</param>
/// <param name="MinAgents">The fewest inputs for a result.</param>
public sealed record ReleaseSpec(int AgentCount, int Tolerate = 0, int MinAgents = ReleaseSpec.FewestInputs)
{
    /// <summary>Of two inputs, each owner can work out the other from their sum.</summary>
    public const int FewestInputs = 3;

    /// <summary>The smallest group to publish, if the organiser chose one.</summary>
    public int? MinGroup { get; init; }

    /// <summary>Even where no coalition is feared, each participant knows one input: its own.</summary>
    internal int KnownInputs => Math.Max(1, Tolerate);

    public static ReleaseSpec Of(SealedTerms terms) => new(terms.AgentCount, terms.Tolerate, terms.MinAgents) { MinGroup = terms.MinGroup };
}
