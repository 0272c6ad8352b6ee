using BlindMean.Contracts;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Series;

/// <summary>A series' privacy report: that of one of its sessions, and what they give away together.</summary>
public static class SeriesPrivacy
{
    /// <summary>No roster shows such a move, so <see cref="RosterChange"/> cannot name it.</summary>
    private const string MovedGroup =
        "When one member moves to another group, subtracting that group's sums in two sessions may give away the member's value, "
        + "and no result warns of it. To prevent it, use a series with noise.";

    /// <param name="budget">Null for an exact series.</param>
    public static PrivacyReport Of(PrivacyReport ofSession, NoiseBudget? budget, int opened)
    {
        if (budget is null)
        {
            return ofSession.MinGroup is null ? ofSession : ofSession with { Warnings = [.. ofSession.Warnings ?? [], MovedGroup] };
        }

        var report = ofSession with { Summary = $"{ofSession.Summary} {budget.Summary}" };
        return budget.RiskAfter(opened) is { } risk && report.Risks?.Any(named => named.Code == risk.Code) != true
            ? report.WithRisk(risk)
            : report;
    }
}
