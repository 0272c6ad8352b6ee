using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Protocol.Tests.Graphs;

public class GeneratedGraphTests
{
    [Theory]
    [InlineData(0, 300)]
    [InlineData(6, 200)]
    [InlineData(9, 150)]
    [InlineData(12, 130)]
    [InlineData(19, 90)]
    [InlineData(30, 66)]
    public void The_promised_connectivity_is_the_true_one(int tolerate, int mostAgents)
    {
        for (var agents = tolerate + 2; agents <= mostAgents; agents++)
        {
            var graph = GeneratedGraph.Create(agents, tolerate).Named();

            var promised = PrivacyAnalysis.ReportGenerated(graph, tolerate);

            Assert.Equivalent(PrivacyAnalysis.Report(graph), promised, strict: true);
            Assert.InRange(promised.Connectivity, Math.Max(tolerate + 1, Math.Min(6, agents - 1)), Math.Max(6, tolerate + 2));
        }
    }

    [Fact]
    public void Neighbours_and_edge_counts_are_known_without_building_the_graph()
    {
        foreach (var (agents, tolerate) in Enumerable.Range(1, 40).SelectMany(_ => new[] { 0, 7, 20, int.MaxValue }, (n, t) => (n, t)))
        {
            var graph = GeneratedGraph.Create(agents, tolerate);

            Assert.Equal(graph.EdgeCount, GeneratedGraph.EdgeCount(agents, tolerate));
            Assert.All(
                Enumerable.Range(0, agents),
                agent => Assert.Equal(graph.NeighboursOf(agent).ToArray(), GeneratedGraph.NeighboursOf(agent, agents, tolerate)));
        }
    }

    /// <summary>The table in docs/graphs.md. Clients in other languages depend on these never changing.</summary>
    [Theory]
    [InlineData(8, 1, new[] { 1, 2, 3 }, 2)]
    [InlineData(10, 1, new[] { 1, 3, 4 }, 2)]
    [InlineData(100, 1, new[] { 1, 5, 25 }, 6)]
    [InlineData(100, 12, new[] { 1, 2, 3, 9, 27, 48, 49 }, 3)]
    [InlineData(1_000, 6, new[] { 1, 2, 16, 128 }, 9)]
    [InlineData(10_000, 1, new[] { 1, 22, 484 }, 23)]
    [InlineData(100_000, 1, new[] { 1, 47, 2209 }, 56)]
    public void Offsets_and_diameter_are_as_documented(int agents, int tolerate, int[] offsets, int diameter)
    {
        Assert.Equal(offsets, GeneratedGraph.NeighboursOf(0, agents, tolerate).Where(neighbour => neighbour <= agents / 2));

        // A circulant looks the same from every agent, so the farthest from agent 0 gives the diameter.
        var graph = GeneratedGraph.Create(agents, tolerate);
        var (seen, frontier, hops) = (new HashSet<int> { 0 }, new[] { 0 }, 0);
        for (; seen.Count < agents; hops++)
        {
            frontier = [.. frontier.SelectMany(agent => graph.NeighboursOf(agent).ToArray()).Where(seen.Add)];
        }

        Assert.Equal(diameter, hops);
    }

    [Fact]
    public void An_edge_count_past_32_bits_is_still_right() => Assert.Equal(19_999_900_000, GeneratedGraph.EdgeCount(200_000, 199_998));

    [Fact]
    public void Helpers_come_last_and_are_linked_to_participants_only() =>
        Assert.Equal([(0, 3), (0, 4), (1, 3), (1, 4), (2, 3), (2, 4)], HelperGraph.Create(3, 2).Edges());
}
