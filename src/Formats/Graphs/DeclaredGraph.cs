using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Formats;

/// <summary>A graph whose file declares each node once, before or after its edges, so that a mistyped id is caught.</summary>
internal sealed class DeclaredGraph
{
    public const string DirectionNote = "The direction of edges was ignored.";

    private readonly GraphBuilder _builder;
    private readonly Func<int, string> _placeOf;
    private readonly Dictionary<string, int> _undeclared = new(StringComparer.Ordinal);
    private readonly Faults _faults = new();
    private int _position;

    /// <param name="placeOf">Puts a reader's position into words. It may be slow.</param>
    public DeclaredGraph(GraphBuilder builder, Func<int, string> placeOf)
    {
        (_builder, _placeOf) = (builder, placeOf);
        builder.Place = () => placeOf(_position);
    }

    public void AddNode(string? id, int position)
    {
        _position = position;
        if (id is null)
        {
            Refuse(position, "A node has no id.", "Give it one.");
        }
        else if (_builder.Contains(id) && !_undeclared.Remove(id))
        {
            Refuse(position, $"The node {Faults.Quote(id)} is declared twice.", "Give each node an id of its own.");
        }
        else
        {
            _builder.AddAgent(id);
        }
    }

    public void AddEdge(string? source, string? target, int position)
    {
        _position = position;
        if (source is null || target is null)
        {
            Refuse(position, "An edge lacks its source or its target.", "Give it both, as node ids.");
            return;
        }

        _builder.AddEdge(Mention(source), Mention(target));
    }

    /// <summary>Refuses the file if it had faults. One that declares no node at all is taken as a plain list of edges.</summary>
    public void Finish()
    {
        foreach (var (id, position) in _undeclared.Count < _builder.AgentCount ? _undeclared : [])
        {
            Refuse(position, $"An edge names {Faults.Quote(id)}, which is not a node.", "Declare the node, or correct the edge.");
        }

        _faults.ThrowIfAny();
    }

    private int Mention(string id)
    {
        if (!_builder.Contains(id))
        {
            _undeclared.Add(id, _position);
        }

        return _builder.AddAgent(id);
    }

    private void Refuse(int position, string message, string fix) =>
        _faults.AddOrGiveUp(FaultCode.InvalidGraph, _faults.Count < Faults.MaxListed ? _placeOf(position) : "", message, fix);
}
