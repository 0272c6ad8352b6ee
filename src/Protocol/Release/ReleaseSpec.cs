using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Hosted;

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

    /// <summary>Null for exact figures.</summary>
    public PrivacyLoss? Noise { get; init; }

    /// <summary>It says who adds the noise, and who sees who took part.</summary>
    public Form Form { get; init; } = HostedForm.Instance;

    public int Helpers { get; init; }

    /// <summary>The peers who may vanish after the close.</summary>
    public int Dropouts { get; init; }

    /// <summary>Even where no coalition is feared, each participant knows one input: its own.</summary>
    internal int KnownInputs => Math.Max(1, Tolerate);

    public static ReleaseSpec Of(SealedTerms terms) => new(terms.AgentCount, terms.Tolerate, terms.MinAgents)
    {
        MinGroup = terms.MinGroup,
        Noise = terms.Noise,
        Form = Form.Of(terms),
        Helpers = terms.Helpers.Count,
        Dropouts = terms.Dropouts ?? 0,
    };

    /// <summary>
    /// The fewest inputs that a session may end with, once it has closed with so many. Each peer that drops out takes its noise
    /// along, so a noisy session outlasts only the dropouts that the others' noise allows for.
    /// </summary>
    public int FewestOf(int joined) => Noise is null ? MinAgents : Math.Max(MinAgents, joined - Dropouts);
}
