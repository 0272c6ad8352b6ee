using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Graphs.Cuts;

namespace BlindMean.Protocol.Tests.Graphs;

public class PrivacyAnalysisTests
{
    [Fact]
    public void Every_graph_of_up_to_six_agents_agrees_with_brute_force()
    {
        foreach (var graph in Enumerable.Range(1, 6).SelectMany(Samples.Every))
        {
            AssertAgreesWithBruteForce(graph);
        }
    }

    [Fact]
    public void Larger_random_graphs_agree_with_brute_force()
    {
        var random = new Random(1);
        var hiddenCuts = 0;
        for (var i = 0; i < 1500; i++)
        {
            var graph = Samples.Clustered(random, random.Next(7, 15));
            var connectivity = AssertAgreesWithBruteForce(graph).Connectivity;
            hiddenCuts += connectivity >= 2 && connectivity < Enumerable.Range(0, graph.AgentCount).Min(graph.DegreeOf) ? 1 : 0;
        }

        Assert.True(hiddenCuts >= 30, $"Only {hiddenCuts} samples had a cut that takes the path search to find.");
    }

    [Theory]
    [InlineData("grids/ieee14.edges.csv")]
    [InlineData("grids/ieee30.edges.csv")]
    [InlineData("grids/ieee118.edges.csv")]
    [InlineData("grids/pegase9241.edges.csv")]
    [InlineData("sensors/metr-la.edges.csv")]
    public void Real_networks_agree_with_networkx(string file)
    {
        using var answers = JsonDocument.Parse(File.ReadAllText(SharedData.PathOf("expected.json")));
        var expected = answers.RootElement.GetProperty("graphs").GetProperty(file);
        var graph = Samples.Read(file);

        var report = PrivacyAnalysis.Report(graph);

        string[] figures = ["nodes", "edges", "components", "vertex_connectivity", "articulation_point_count"];
        Assert.Equal(
            figures.Select(figure => expected.GetProperty(figure).GetInt32()),
            [graph.Graph.AgentCount, graph.Graph.EdgeCount, report.Components, report.Connectivity, report.CutAgents.Count]);
        Assert.True(Coalitions.Expose(graph, report.WeakestCut).IsVertexCut);
        if (expected.GetProperty("articulation_points").Deserialize<string[]>() is { } cutAgents)
        {
            Assert.Equal(cutAgents.Order(), report.CutAgents.Order());
        }
    }

    [Theory]
    [InlineData("ring", 6)]
    [InlineData("torus", 6)]
    [InlineData("generated", 6)]
    [InlineData("twins", 5)]
    [InlineData("helpers", 4)]
    public void Ten_thousand_agents_are_settled_within_a_hundredth_of_the_budget(string shape, int connectivity)
    {
        var graph = shape switch
        {
            "ring" => Samples.Circulant(10_000, 1, 2, 3),
            "torus" => Samples.Torus(22),
            "generated" => GeneratedGraph.Create(10_000, 5),
            "twins" => Samples.Twins(Samples.Circulant(5_000, 1, 2, 3), 0, 900, 2000, 2001, 4000),
            _ => HelperGraph.Create(10_000, 4),
        };

        var report = PrivacyAnalysis.Report(graph.Named(), new WorkBudget(WorkBudget.DefaultSteps / 100, default));

        Assert.Equal((connectivity, true), (report.Connectivity, report.ConnectivityIsExact));
        Assert.True(Coalitions.Expose(graph.Named(), report.WeakestCut).IsVertexCut);
    }

    [Fact]
    public void A_path_of_200000_does_not_overflow_the_stack()
    {
        var report = PrivacyAnalysis.Report(Samples.Path(200_000).Named());

        Assert.Equal((1, 199_998), (report.Connectivity, report.CutAgents.Count));
    }

    [Fact]
    public void Whatever_the_budget_the_bound_is_true_and_the_cut_is_real()
    {
        var graph = Samples.Twins(Samples.Complete(30), [.. Enumerable.Range(0, 17)]).Named();
        var bounds = new SortedSet<int>();
        for (var steps = 1L; steps < 10_000_000; steps += 1 + (steps / 4))
        {
            var report = PrivacyAnalysis.Report(graph, new WorkBudget(steps, default));

            bounds.Add(report.Connectivity);
            Assert.Equal(report.Connectivity == 17, report.ConnectivityIsExact);
            Assert.Equal(!report.ConnectivityIsExact, report.Summary.Contains("work limit", StringComparison.Ordinal));
            Assert.True(Coalitions.Expose(graph, report.WeakestCut).IsVertexCut);
        }

        Assert.Equal((2, 17), (bounds.Min, bounds.Max));
        Assert.True(bounds.Count > 2, "More work should prove more, before it proves all.");
    }

    [Fact]
    public void Cancelling_stops_the_search() =>
        Assert.Throws<OperationCanceledException>(() => PrivacyAnalysis.Report(Samples.Torus(5).Named(), new CancellationToken(true)));

    private static PrivacyReport AssertAgreesWithBruteForce(Graph graph)
    {
        var truth = new BruteForce(graph);
        var connectivity = truth.Connectivity();

        var report = PrivacyAnalysis.Report(graph.Named());

        Assert.Equal((truth.PartsWithout(), connectivity, true), (report.Components, report.Connectivity, report.ConnectivityIsExact));
        Assert.Equal(Math.Max(0, connectivity - 1), report.ToleratedColluders);
        Assert.Equal(truth.CutAgents(), Samples.Indices(report.CutAgents));
        var isComplete = connectivity == graph.AgentCount - 1;
        Assert.Equal(isComplete ? 0 : connectivity, report.WeakestCut.Count);
        Assert.Equal(!isComplete, truth.PartsWithout(Samples.Indices(report.WeakestCut)) > 1);
        return report;
    }
}
