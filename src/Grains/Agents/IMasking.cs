using BlindMean.Grains.Cohorts;
using BlindMean.Protocol.Masking;

namespace BlindMean.Grains.Agents;

/// <summary>How an agent comes by its masked value: the grain works it out, or a device sends it.</summary>
internal interface IMasking
{
    /// <summary>What to store for a first submission.</summary>
    Contribution ContributionOf(Submission submission, AgentPlace place);

    /// <summary>The value to take into consensus. Unless it is a plain zero, it is stored by the time this returns.</summary>
    /// <param name="included">Whether this agent is on the roster, or a helper.</param>
    Task<MaskedValue> Mask(bool included, bool isFirstEpoch);
}
