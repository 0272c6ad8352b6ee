using System.Text.Json.Nodes;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Service.Tests.Clients;
using BlindMean.Service.Tests.Disclosure;
using Microsoft.Extensions.DependencyInjection;
using static BlindMean.Service.Tests.Clients.Gathering;

namespace BlindMean.Service.Tests.Noise;

public sealed class BudgetTests
{
    private static readonly PrivacyLoss Usual = new() { Epsilon = 1 };

    /// <summary>Two sessions cost 1.45, and three 1.80.</summary>
    private static readonly PrivacyLoss ForTwo = new() { Epsilon = 1.5m };

    private static SeriesSpec Sealed => Enrolled.Peers("a", "b", "c") with { Noise = Usual, Budget = ForTwo };

    [Fact]
    public async Task A_series_opens_no_more_than_its_budget_allows_whatever_races_is_deleted_or_leaves_memory()
    {
        await using var service = await InProcessService.Start();
        var tenant = await service.Admin.NewTenant();
        var spec = Specs.Triangle().With("noise", new { epsilon = 1 }).With("budget", new { epsilon = 3.8636 });
        var created = await tenant.Post("/v1/series", spec).Expect(201);
        var path = $"/v1/series/{created["id"]}";
        Assert.Equal((0m, 12), Spending(created));
        Assert.Contains("stops after 12 of them, at ε = 3.8636", (string)created["privacy"]["summary"]);

        var replies = await Task.WhenAll(Enumerable.Range(0, 15).Select(key => tenant.Post($"{path}/sessions", null, $"key {key}")));
        var (key, opened) = replies.Index().First(reply => reply.Item.Status == 201);
        await tenant.Post($"{path}/sessions", null, $"key {key}").Expect(201);
        await tenant.Delete($"/v1/sessions/{opened.Json["id"]}").Expect(204);
        await service.Services.GetRequiredService<IGrainFactory>().GetGrain<IManagementGrain>(0).ForceActivationCollection(TimeSpan.Zero);

        Assert.Equal(12, replies.Count(reply => reply.Status == 201));
        await tenant.Post($"{path}/sessions").ExpectProblem(409, "budget-spent");
        await tenant.Get($"{path}/sessions/13?wait=30").ExpectProblem(409, "budget-spent");
        await tenant.Post($"{path}/inputs", new { inputs = new[] { new { agent = "a", number = 13, values = new { load = 1 } } } })
            .ExpectProblem(409, "budget-spent");
        var (epsilon, left) = Spending(await tenant.Get(path).Expect(200));
        Assert.Equal((3.8635m, 0), (Math.Round(epsilon, 4), left));

        static (decimal, int) Spending(JsonNode series) => ((decimal)series["spent"]["epsilon"], (int)series["sessionsLeft"]);
    }

    [Fact]
    public async Task A_reading_past_the_budget_is_refused_and_the_rows_have_margins_and_no_changed_roster()
    {
        var schedule = new Schedule { Start = DateTimeOffset.UtcNow.AddHours(-1), EverySeconds = 60, GraceSeconds = 86_400 };
        var series = await Enrolled.In(
            Enrolled.Peers("a", "b", "c", "d") with { Trust = Trust.Hosted, Schedule = schedule, Noise = Usual, Budget = ForTwo });
        Task<SeriesReceipt> Send(int number, string agents) => series.Organiser.SubmitSeriesInputsAsync(
            series.Id, [.. agents.Select(agent => new MemberInput { Agent = $"{agent}", Number = number, Values = Load(1) })], close: true);

        await Send(1, "abcd");
        await Send(2, "abc");

        await Refused("budget-spent", Send(3, "abcd"));
        await Refused("budget-spent", (await series.Member("a")).SubmitAsync(DateTimeOffset.UtcNow, Load(1)));
        await Eventually.Holds(async () => (await series.Organiser.GetSeriesAsync(series.Id)).Unfinished is [], "both have their rows");
        var rows = await series.Organiser.ListSeriesResultsAsync(series.Id).ToListAsync();
        Assert.Equal([667_000, 889_000], rows.Select(row => (decimal)row.Result.Fields["load"].Margins["mean"]));
        Assert.All(rows, row => Assert.Empty(row.Risks ?? []));
        Assert.Matches(@"(?s)load.margins.mean.*,667000,.*,889000,", await series.Organiser.GetSeriesCsvAsync(series.Id));
    }

    /// <summary>The service has a series with a larger budget, and shows the member the one that it agreed to.</summary>
    [Fact]
    public async Task A_sealed_member_keeps_its_own_count_across_restarts_when_the_service_goes_on()
    {
        using var state = new TempFolder();
        var series = await Enrolled.In(Sealed with { Budget = new PrivacyLoss { Epsilon = 9 } });
        var service = new Meddler().Rewriting("GET terms", terms => terms["budget"]?["epsilon"].ReplaceWith(1.5m));
        Task Answer(int number) => series.Submit("a", number, 1, service.Client(SecretStore.InDirectory(state.Path)));
        await Refused("terms-mismatch", Answer(1));
        series.Links["a"] = series.Links["a"].Split("&terms=")[0];

        for (var number = 1; number <= 2; number++)
        {
            await series.Next();
            await Task.WhenAll(Answer(number), series.SubmitAll(number, 1, "b", "c"));
        }

        await series.Next();
        service.Seen.Clear();
        await Refused("budget-spent", Answer(3));
        Assert.All(service.Seen, route => Assert.StartsWith("GET", route));
    }

    [Fact]
    public async Task Members_that_follow_a_series_stop_when_its_budget_is_spent()
    {
        var series = await Enrolled.In(Sealed);
        var following = series.Links.Keys.Select(async agent => await (await series.Member(agent))
            .JoinEachAsync((_, _) => Task.FromResult<IReadOnlyDictionary<string, InputValue>>(Load(1)), null, series.Patience)
            .CountAsync(outcome => outcome.Error is null)).ToList();

        await series.SumOf(await series.Next());
        await series.Next();

        Assert.All(await Task.WhenAll(following), answered => Assert.Equal(2, answered));
    }

    [Fact]
    public async Task A_series_says_what_its_sessions_give_away_together()
    {
        var tenant = await Stores.NewTenant();
        async Task<JsonNode> Create(JsonObject spec) => await tenant.Post("/v1/series", spec).Expect(201);
        JsonObject Noisy(decimal epsilon) => Specs.Cycle("a", "b", "c", "d").With("noise", new { epsilon });

        Assert.Empty(Surveys.RisksOf(await Create(Noisy(1).With("budget", new { epsilon = 10 }))));
        Assert.Equal(["weak-noise"], Surveys.RisksOf(await Create(Noisy(1).With("budget", new { epsilon = 10.1 }))));
        var grouped = await Create(Surveys.Of(20, $$"""{{Surveys.Team}}, "pay": { "min": 0, "max": 9, "groupBy": "team" }"""));
        Assert.Contains("moves to another group", grouped["privacy"]["warnings"].ToJsonString());

        var unlimited = await TestSeries.Create(tenant, Noisy(9));
        await unlimited.OpenNext();
        Assert.Empty(Surveys.RisksOf(await unlimited.Read()));
        await unlimited.OpenNext();
        Assert.Equal(["weak-noise"], Surveys.RisksOf(await unlimited.Read()));

        var slight = await TestSeries.Create(tenant, Noisy(10_000).With("schedule", TestSeries.History));
        await slight.Run(1, "a", "b", "c", "d");
        Assert.Equal("changed-roster", (string)(await slight.Run(2, "a", "b", "c"))["risks"][0]["code"]);
    }

    [Fact]
    public async Task Noise_among_peers_that_one_of_them_may_cut_apart_is_refused()
    {
        var star = Specs.On([["hub", "a"], ["hub", "b"], ["hub", "c"]]).With("trust", "sealed").With("tolerate", 0);

        await (await Stores.NewTenant()).Post("/v1/sessions", star.With("noise", new { epsilon = 1 }))
            .ExpectProblem(422, "invalid-noise", "tolerate 0");
    }

    [Theory]
    [InlineData(null, 1.0, "Exact figures keep within no budget")]
    [InlineData(1.0, 0.9, "one costs an epsilon of 1.")]
    [InlineData(1.0, 0.0, "budget.epsilon")]
    [InlineData(0.0, 1.0, "noise.epsilon")]
    public async Task A_budget_that_cannot_be_kept_is_refused(double? noise, double budget, string reason)
    {
        var spec = Specs.Triangle().With("noise", noise is null ? null : new { epsilon = noise }).With("budget", new { epsilon = budget });

        await (await Stores.NewTenant()).Post("/v1/series", spec).ExpectProblem(422, "invalid-noise", reason);
    }
}
