namespace BlindMean.Protocol.Graphs;

/// <summary>Numbers agents in order of first mention, and refuses a graph the moment it passes a limit.</summary>
public sealed class GraphBuilder(Limits limits)
{
    private readonly Dictionary<string, int> _indices = new(StringComparer.Ordinal);
    private readonly List<string> _names = [];
    private readonly List<(int, int)> _edges = [];
    private int _selfLoops;

    public int AgentCount => _names.Count;

    /// <summary>Names the place being read, for a refusal.</summary>
    public Func<string> Place { get; set; } = () => "graph";

    public bool Contains(string name) => _indices.ContainsKey(name);

    /// <summary>The agent's index, which is new if the name is.</summary>
    public int AddAgent(string name)
    {
        if (_indices.TryGetValue(name, out var index))
        {
            return index;
        }

        if (!Names.IsValid(name))
        {
            throw new RefusedException(
                FaultCode.InvalidAgent, Place(), $"The agent id {Faults.Quote(name)} is empty or too long.", Names.Rule);
        }

        if (_names.Count == limits.MaxAgents)
        {
            throw new RefusedException(
                FaultCode.TooManyAgents,
                Place(),
                $"The graph has more than {limits.MaxAgents:N0} agents.",
                "Split it, or ask the operator to raise Limits:MaxAgents.");
        }

        _indices.Add(name, _names.Count);
        _names.Add(name);
        return _names.Count - 1;
    }

    public void AddEdge(string from, string to) => AddEdge(AddAgent(from), AddAgent(to));

    public void AddEdge(int from, int to)
    {
        if (from == to)
        {
            _selfLoops++;
            return;
        }

        // Files often list each edge in both directions, so only twice the limit proves it passed before Build does.
        RefuseAboveEdgeLimit(_edges.Count / 2);
        _edges.Add((from, to));
    }

    /// <param name="notes">Receives a sentence for each kind of edge that was dropped.</param>
    public NamedGraph Build(ICollection<string> notes)
    {
        var graph = Graph.FromEdges(_names.Count, _edges);
        RefuseAboveEdgeLimit(graph.EdgeCount);
        if (_selfLoops > 0)
        {
            notes.Add($"Self-loops dropped: {_selfLoops:N0}.");
        }

        if (_edges.Count > graph.EdgeCount)
        {
            notes.Add($"Repeated or reversed edges merged: {_edges.Count - graph.EdgeCount:N0}.");
        }

        return new NamedGraph(_names, graph);
    }

    private void RefuseAboveEdgeLimit(int edges)
    {
        if (edges > limits.MaxEdges)
        {
            throw new RefusedException(
                FaultCode.TooManyEdges,
                Place(),
                $"The graph has more than {limits.MaxEdges:N0} edges.",
                "Thin it, or ask the operator to raise Limits:MaxEdges.");
        }
    }
}
