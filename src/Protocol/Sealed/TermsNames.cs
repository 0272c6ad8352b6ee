using BlindMean.Contracts;

namespace BlindMean.Protocol.Sealed;

public static class TermsNames
{
    /// <summary>The agent's id, where the terms hold it: participants who go through helpers are only counted.</summary>
    public static string? NameOf(this SealedTerms terms, int index) =>
        index < terms.AgentCount ? terms.Agents?.ElementAtOrDefault(index) : terms.Helpers.ElementAtOrDefault(index - terms.AgentCount);
}
