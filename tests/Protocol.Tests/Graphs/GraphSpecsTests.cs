using BlindMean.Contracts;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Protocol.Tests.Graphs;

public class GraphSpecsTests
{
    private readonly Faults _faults = new();
    private readonly List<string> _notes = [];

    [Fact]
    public void Direction_repeats_and_self_loops_are_dropped_and_noted()
    {
        var graph = Read(new() { Edges = [new("b", "a"), new("a", "b"), new("c", "c"), new("a", "c")] });

        Assert.Equal(["b", "a", "c"], graph.Names);
        Assert.Equal([(0, 1), (1, 2)], graph.Graph.Edges());
        Assert.Equal(["Self-loops dropped: 1.", "Repeated or reversed edges merged: 1."], _notes);
    }

    [Fact]
    public void Listed_agents_keep_their_order_even_without_an_edge()
    {
        var graph = Read(new() { Agents = ["c", "b", "a"], Edges = [new("a", "b")] });

        Assert.Equal(["c", "b", "a"], graph.Names);
        Assert.Equal([(1, 2)], graph.Graph.Edges());
    }

    [Fact]
    public void Agents_alone_have_no_edges_yet()
    {
        var graph = Read(new() { Agents = ["a", "A", "a "] }).Graph;

        Assert.Equal((3, 0), (graph.AgentCount, graph.EdgeCount));
    }

    [Fact]
    public void Every_fault_is_listed_with_its_place() => AssertRefused(
        new() { Agents = ["a", "", "a", "b"], Edges = [new("a", "b"), new("x", "y"), new("a", new string('z', 201))] },
        "invalid-agent graph.agents[1]",
        "duplicate-agent graph.agents[2]",
        "unknown-agent graph.edges[1][0]",
        "unknown-agent graph.edges[1][1]",
        "invalid-agent graph.edges[2][1]");

    [Fact]
    public void An_empty_object_is_refused() => AssertRefused(new(), "invalid-graph graph.edges");

    [Fact]
    public void Two_agents_are_too_few() => AssertRefused(new() { Edges = [new("a", "b")] }, "too-few-agents graph.edges");

    [Fact]
    public void Too_many_agents_are_refused_along_with_earlier_faults() => AssertRefused(
        new() { Agents = ["", "a", "b", "c", "d", "e"] }, "invalid-agent graph.agents[0]", "too-many-agents graph.agents");

    [Fact]
    public void Too_many_edges_are_refused() => AssertRefused(
        new() { Edges = [new("a", "b"), new("b", "c"), new("c", "d"), new("d", "a")] }, "too-many-edges graph.edges");

    [Fact]
    public void At_the_root_a_place_has_no_prefix()
    {
        GraphSpecs.Read(new() { Agents = ["a", "b", "c", "a"] }, "", Limits.Default, _faults, _notes);

        Assert.Equal("agents[3]", Assert.Single(_faults.Listed).Place);
    }

    [Fact]
    public void A_flood_of_faults_is_not_read_to_its_end()
    {
        Assert.Null(Read(new() { Agents = [.. Enumerable.Repeat("a", 100_000)] }));
        Assert.Equal(Faults.MaxListed + 1, _faults.Count);
    }

    [Fact]
    public void Faults_from_elsewhere_in_the_request_do_not_hide_a_good_graph()
    {
        _faults.Add(new("invalid-name", "name", "The name is too long.", "Shorten it."));

        Assert.Equal(3, Read(new() { Agents = ["a", "b", "c"] }).Names.Count);
    }

    private NamedGraph Read(GraphSpec spec) => GraphSpecs.Read(spec, "graph", new() { MaxAgents = 4, MaxEdges = 3 }, _faults, _notes);

    private void AssertRefused(GraphSpec spec, params string[] expected)
    {
        Assert.Null(Read(spec));
        Assert.Equal(expected, _faults.Listed.Select(fault => $"{fault.Code} {fault.Place}"));
    }
}
