using BlindMean.Contracts;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Protocol.Forms.Peers;

/// <summary>
/// The graph on which a roster of peers masks: the supplied one without its no-shows, or one generated for just those who
/// came. The service and every device work it out from the terms with this same code.
/// </summary>
public sealed class PeerGraph
{
    private readonly SealedTerms _terms;
    private readonly int[] _members;
    private readonly Lazy<NamedGraph> _named;
    private readonly Lazy<PrivacyReport> _report;

    public PeerGraph(SealedTerms terms, AgentSet roster)
    {
        _terms = terms;
        _members = [.. roster.Members];
        _named = new(() => new NamedGraph(Array.ConvertAll(_members, member => terms.Agents![member]), Build()));
        _report = new(() => IsGenerated ? PrivacyAnalysis.ReportGenerated(Named, Removals) : PrivacyAnalysis.Report(Named));
    }

    /// <summary>Its agents are the roster's members, numbered from 0.</summary>
    public NamedGraph Named => _named.Value;

    public PrivacyReport Report => _report.Value;

    public bool IsGenerated => _terms.Edges is null;

    private int Removals => _terms.Tolerate + (_terms.Dropouts ?? 0);

    /// <summary>For a member of the roster: its neighbours' indices in the session, ascending.</summary>
    public int[] NeighboursOf(int peer)
    {
        var rank = Array.BinarySearch(_members, peer);
        var ranks = IsGenerated ? GeneratedGraph.NeighboursOf(rank, _members.Length, Removals) : Named.Graph.NeighboursOf(rank).ToArray();
        return Array.ConvertAll(ranks, neighbour => _members[neighbour]);
    }

    /// <summary>The report when only these members remain. To be quick, it proves no more connectivity than the terms need.</summary>
    public PrivacyReport ReportAmong(AgentSet remaining)
    {
        int[] ranks = [.. Enumerable.Range(0, _members.Length).Where(rank => remaining.Has(_members[rank]))];

        // Each member that goes lowers the connectivity by one at most, which spares most sessions the search.
        var known = Report.Connectivity - (_members.Length - ranks.Length);
        return PrivacyAnalysis.Report(new NamedGraph(Named.NamesOf(ranks), Named.Graph.Induced(ranks)), known, _terms.Tolerate + 1);
    }

    private Graph Build() => _terms.Edges is { } ends
        ? Graph.FromEnds(_terms.AgentCount, ends).Induced(_members)
        : GeneratedGraph.Create(_members.Length, Removals);
}
