using System.ComponentModel.DataAnnotations;
using BlindMean.Protocol;

namespace BlindMean.Grains.Tenants;

/// <summary>What each tenant may hold. Bound from <c>BlindMean:Quotas</c>, in the process that hosts the silo.</summary>
public sealed class Quotas
{
    /// <summary>Sessions that have not ended.</summary>
    [Range(1, 1_000_000)]
    public int MaxActiveSessions { get; set; } = 2_000;

    /// <summary>Sessions outside a series.</summary>
    [Range(1, 1_000_000)]
    public int MaxSessions { get; set; } = 20_000;

    [Range(0, 100_000)]
    public int MaxSeries { get; set; } = 100;

    /// <summary>Past this many ended sessions, a series erases its oldest before their time, and so never has to refuse a new one.</summary>
    [Range(1, 1_000_000)]
    public int MaxSessionsKeptInASeries { get; set; } = 10_000;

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

        if (entry.Kind == Holding.Series && alike >= MaxSeries)
        {
            throw Refusals.QuotaExceeded("series", MaxSeries, "Delete a series.");
        }

        if (IsLoneSession(entry) && held.Count(IsLoneSession) >= MaxSessions)
        {
            throw Refusals.QuotaExceeded("sessions", MaxSessions, "Delete a session.");
        }

        if (entry.Kind == Holding.Session && held.Count(other => other is { Kind: Holding.Session, HasEnded: false }) >= MaxActiveSessions)
        {
            throw Refusals.QuotaExceeded("unfinished sessions", MaxActiveSessions, "Wait for one to end, or close or delete one.");
        }

        AdmitBytes(entry.StoredBytes, held);
    }

    internal void AdmitBytes(long more, IReadOnlyList<LedgerEntry> held)
    {
        if (held.Sum(other => other.StoredBytes) + more > MaxStoredBytes)
        {
            throw Refusals.QuotaExceeded("stored bytes", MaxStoredBytes, "Delete sessions, graphs or series.");
        }
    }

    private static bool IsLoneSession(LedgerEntry entry) => entry is { Kind: Holding.Session, Series: null };
}
