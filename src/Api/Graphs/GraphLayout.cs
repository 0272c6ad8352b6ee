using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.MDS;

namespace BlindMean.Api.Graphs;

/// <summary>Where to draw each agent, from MSAGL's multidimensional scaling. The top left is the origin.</summary>
internal sealed record GraphLayout(IReadOnlyList<AgentPosition> Positions)
{
    public const int MaxAgents = 200;
    public const int MaxEdges = 1_000;

    private const double Radius = 20;
    private const double EdgeLength = 90;

    public static GraphLayout Of(NamedGraph graph)
    {
        if (graph.Names.Count > MaxAgents || graph.Graph.EdgeCount > MaxEdges)
        {
            throw new RefusedException(
                FaultCode.TooLargeToDraw,
                "graph",
                $"A drawing holds at most {MaxAgents:N0} agents and {MaxEdges:N0} edges.",
                "Read the weak points in the graph's privacy report.");
        }

        var drawing = new GeometryGraph();
        var nodes = graph.Names.Select(_ => new Node(CurveFactory.CreateCircle(Radius, new Point()))).ToList();
        nodes.ForEach(drawing.Nodes.Add);
        foreach (var (from, to) in graph.Graph.Edges())
        {
            drawing.Edges.Add(new Edge(nodes[from], nodes[to]));
        }

        new MdsGraphLayout(new MdsLayoutSettings { ScaleX = EdgeLength, ScaleY = EdgeLength, RunInParallel = false }, drawing).Run();
        var corner = new Point(nodes.Min(node => node.Center.X), nodes.Min(node => node.Center.Y));
        return new GraphLayout([.. graph.Names.Zip(nodes, (agent, node) => At(agent, node.Center - corner))]);
    }

    private static AgentPosition At(string agent, Point point) => new(agent, (int)Math.Round(point.X), (int)Math.Round(point.Y));
}

internal sealed record AgentPosition(string Agent, int X, int Y);
