using BlindMean.Grains.Sessions;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Service.Tests.Api;

public sealed class ConsensusTests
{
    private static readonly string[] Algorithms = ["tree", "gossip", "linear", "flood"];

    public static MatrixTheoryData<string, (string, decimal)> Grids =>
        new(Algorithms, [("ieee14", 259m), ("ieee30", 283.4m), ("ieee118", 4242m)]);

    /// <summary>Three fields of one session: the real loads, every input at its minimum, and every input at its maximum.</summary>
    [Theory, MemberData(nameof(Grids))]
    public async Task Every_algorithm_gives_the_exact_sums(string consensus, (string Name, decimal Sum) grid)
    {
        var (bounds, loads) = (new { min = -20, max = 300, decimals = 1 }, Specs.Loads(grid.Name));
        var spec = Specs.Grid(grid.Name).With("consensus", consensus).With("fields", new { load = bounds, least = bounds, most = bounds });
        var session = await (await Stores.NewTenant()).NewSession(spec);
        var inputs = loads.Select(row => new { agent = row[0], values = new { load = row[1], least = -20, most = 300 } });
        await session.Tenant.Post($"{session.Path}/inputs", new { inputs }).Expect(200);

        var fields = (await session.Result())["fields"];
        Assert.Equal(
            (grid.Sum, -20m * loads.Length, 300m * loads.Length),
            ((decimal)fields["load"]["sum"], (decimal)fields["least"]["sum"], (decimal)fields["most"]["sum"]));
    }

    [Theory, OnEachStore]
    public async Task Every_algorithm_works_with_statistics_vectors_and_a_silent_agent(Store store)
    {
        var tenant = await Stores.NewTenant(store);
        foreach (var consensus in Algorithms)
        {
            var session = await tenant.NewSession(Specs.Cycle("a", "b", "c", "d").With("consensus", consensus).WithJson("fields", """
                {
                  "x": { "min": 0, "max": 2e9, "decimals": 2, "statistics": ["variance"] },
                  "v": { "type": "vector", "length": 2, "min": -1, "max": 1, "decimals": 1 }
                }
                """));
            foreach (var (agent, x) in new[] { ("a", 1e9m), ("b", 1e9m + 0.01m), ("d", 1e9m + 0.02m) })
            {
                await session.Agent(agent).Put($"{session.Path}/input", new { values = new { x, v = new[] { -1m, 0.5m } } }).Expect(200);
            }

            await session.Close().Expect(202);
            var fields = (await session.Result())["fields"];
            Assert.Equal((0.0001m, "[-3,1.5]"), ((decimal)fields["x"]["variance"], fields["v"]["sum"].ToJsonString()));
        }
    }

    [Theory, InlineData("gossip"), InlineData("linear"), InlineData("flood")]
    public async Task PEGASE_is_refused_for_an_algorithm_that_would_pass_the_budget(string consensus) =>
        await (await Stores.NewTenant()).Post("/v1/sessions", Specs.Grid("pegase9241").With("consensus", consensus))
            .ExpectProblem(422, "over-message-budget", "tree");

    [Fact]
    public async Task A_run_that_passes_its_budget_all_the_same_fails_by_name()
    {
        await using var service = await InProcessService.Start();
        var session = await (await service.Admin.NewTenant()).NewSession(Specs.Cycle("a", "b", "c", "d").With("consensus", "gossip"));

        // No honest spec gets past the estimate and then overruns, so the budget is cut after admission.
        var profiles = service.Services.GetRequiredService<SessionProfiles>();
        var admitted = await profiles.Get(session.Id);
        service.Services.GetRequiredService<IMemoryCache>().Set(
            session.Id, new SessionProfile(session.Id, admitted.Definition with { MessageBudget = 5 }));

        await session.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"], ["d", "4"]]);
        var failed = await session.Ended();
        Assert.Equal(("over-message-budget", null), ((string)failed["failure"]["code"], failed["result"]));
    }
}
