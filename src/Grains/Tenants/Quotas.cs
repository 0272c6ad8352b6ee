using System.ComponentModel.DataAnnotations;
using BlindMean.Protocol;

namespace BlindMean.Grains.Tenants;

/// <summary>What each tenant may hold. Bound from <c>BlindMean:Quotas</c>, in the process that hosts the silo.</summary>
public sealed class Quotas
{
    /// <summary>Sessions that have not ended.</summary>
    [Range(1, 1_000_000)]
    public int MaxActiveSessions { get; set; } = 2_000;

    [Range(1, 1_000_000)]
    public int MaxSessions { get; set; } = 20_000;

    [Range(0, 1_000_000)]
    public int MaxGraphs { get; set; } = 1_000;

    [Range(1, long.MaxValue)]
    public long MaxStoredBytes { get; set; } = 20L << 30;

    [Range(1, 1_000)]
    public int MaxKeys { get; set; } = 20;

    internal void Admit(LedgerEntry entry, IReadOnlyList<LedgerEntry> held)
    {
        var alike = held.Count(other => other.Kind == entry.Kind);
        if (entry.Kind == Holding.Graph && alike >= MaxGraphs)
        {
            throw Refusals.QuotaExceeded("stored graphs", MaxGraphs, "Delete a graph.");
        }

        if (entry.Kind == Holding.Session && alike >= MaxSessions)
        {
            throw Refusals.QuotaExceeded("sessions", MaxSessions, "Delete a session.");
        }

        if (entry.Kind == Holding.Session && held.Count(other => other is { Kind: Holding.Session, HasEnded: false }) >= MaxActiveSessions)
        {
            throw Refusals.QuotaExceeded("unfinished sessions", MaxActiveSessions, "Wait for one to end, or close or delete one.");
        }

        if (held.Sum(other => other.StoredBytes) + entry.StoredBytes > MaxStoredBytes)
        {
            throw Refusals.QuotaExceeded("stored bytes", MaxStoredBytes, "Delete sessions or graphs.");
        }
    }
}
