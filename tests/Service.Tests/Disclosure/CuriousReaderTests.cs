using static BlindMean.Service.Tests.Disclosure.Surveys;

namespace BlindMean.Service.Tests.Disclosure;

/// <summary>A participant tries to solve the result and the transcript. She gets nothing, or the session has named the risk.</summary>
public sealed class CuriousReaderTests
{
    private const string Bounds = """ "min": 1, "max": 500000, "decimals": 0 """;

    [Fact]
    public async Task A_group_of_three_with_a_variance_is_withheld()
    {
        var spec = Of(6, $$"""{{Team}}, "pay": { {{Bounds}}, "statistics": ["variance"], "groupBy": "team" }""");

        var session = await (await Stores.NewTenant()).Run(spec, Pay("aaabbb", 62_000, 58_000, 120_000, 71_000, 90_000, 45_000));

        var ended = await session.Read();
        Assert.Equal("""["a","b"]""", ended["result"]["fields"]["pay"]["withheld"].ToJsonString());
        Assert.DoesNotContain("240000", ended["result"].ToJsonString());
        Assert.DoesNotContain(await session.LanesInTranscript(), lane => lane.Contains("team=a") || lane.Contains("team=b"));
        Assert.Equal((4, 2), ((int)ended["privacy"]["minGroup"], (int)ended["privacy"]["toleratedColluders"]));
        Assert.Empty(RisksOf(ended));
    }

    [Fact]
    public async Task A_variance_of_three_can_be_solved_and_says_so_from_its_creation()
    {
        var tenant = await Stores.NewTenant();
        var spec = Of(3, $$""" "pay": { {{Bounds}}, "statistics": ["variance"] }""");
        var created = await tenant.Post("/v1/sessions", spec).Expect(201);

        var ended = await (await tenant.Run(spec, [new { pay = 62_000 }, new { pay = 58_000 }, new { pay = 120_000 }])).Read();

        var pay = ended["result"]["fields"]["pay"];
        var squares = (2 * (double)pay["variance"]) + (Math.Pow((double)pay["sum"], 2) / 3) - (62_000.0 * 62_000);
        var rest = (double)pay["sum"] - 62_000;
        Assert.Equal(120_000, (rest + Math.Sqrt((2 * squares) - (rest * rest))) / 2);
        Assert.All([created, ended], session =>
        {
            Assert.Equal(["few-inputs"], RisksOf(session));
            Assert.Equal(0, (int)session["privacy"]["toleratedColluders"]);
            Assert.DoesNotContain("only the sum", (string)session["privacy"]["summary"]);
        });
    }

    [Theory]
    [InlineData("tolerate", 5, 7)]
    [InlineData("minGroup", 4, 4)]
    public async Task A_group_too_small_for_the_spec_is_withheld(string member, int value, int minGroup)
    {
        var spec = Of(18, $$"""{{Team}}, "pay": { {{Bounds}}, "groupBy": "team" }""").With(member, value);

        var session = await (await Stores.NewTenant()).Run(spec, Pay("aaabbbbbbbcccccccc", [.. Enumerable.Range(50_000, 18)]));

        var ended = await session.Read();
        Assert.Equal(["c"], ended["result"]["fields"]["pay"]["groups"].AsObject().Select(group => group.Key));
        Assert.Equal(["pay.sum", "pay.sum[team=c]"], (await session.LanesInTranscript()).Where(lane => lane.StartsWith('p')));
        Assert.Equal(minGroup, (int)ended["privacy"]["minGroup"]);
    }

    [Fact]
    public async Task A_minGroup_below_the_default_is_refused() =>
        await (await Stores.NewTenant())
            .Post("/v1/sessions", Of(9, $$"""{{Team}}, "pay": { {{Bounds}}, "groupBy": "team" }""").With("tolerate", 5).With("minGroup", 6))
            .ExpectProblem(422, "invalid-min-group");

    [Fact]
    public async Task A_geometric_mean_of_three_leaves_many_candidates()
    {
        var spec = Of(3, $$""" "pay": { {{Bounds}}, "statistics": ["geometricMean"] }""");

        var session = await (await Stores.NewTenant()).Run(spec, [new { pay = 91_234 }, new { pay = 58_710 }, new { pay = 143_999 }]);

        // Even with one of the three known, dozens of pairs fit the sum and round to the same mean.
        var ended = await session.Read();
        var pay = ended["result"]["fields"]["pay"];
        var (rest, mean) = ((int)pay["sum"] - 91_234, (double)pay["geometricMean"]);
        Assert.Equal(91_710, mean);
        Assert.InRange(Enumerable.Range(1, rest / 2).Count(x => Math.Abs(Math.Cbrt(91_234.0 * x * (rest - x)) - mean) < 5), 24, 100);
        Assert.Equal(["pay.sum"], await session.LanesInTranscript());
        Assert.Equal(["few-inputs", "exact-product"], RisksOf(ended));
    }

    [Fact]
    public async Task A_plain_sum_beside_a_weighted_mean_gives_a_vector_away_and_says_so()
    {
        var ended = await (await AverageModels(weightedOnly: false)).Read();

        var model = ended["result"]["fields"]["model"];
        decimal Fifth(int at) => Math.Round(((100 * (decimal)model["sum"][at]) - (497 * (decimal)model["weightedMean"][at])) / 3, 9);
        Assert.Equal([0.4m, -0.16m], [Fifth(0), Fifth(1)]);
        Assert.Equal(["plain-and-weighted"], RisksOf(ended));
        Assert.Equal(0, (int)ended["privacy"]["toleratedColluders"]);
    }

    [Fact]
    public async Task With_weightedOnly_there_is_no_plain_sum()
    {
        var session = await AverageModels(weightedOnly: true);

        var ended = await session.Read();
        var (figure, means) = Assert.Single(ended["result"]["fields"]["model"].AsObject());
        Assert.Equal("weightedMean", figure);
        Assert.Equal(((100 * 0.6m) + (97 * 0.4m)) / 497, (decimal)means[0], 18);
        Assert.Equal(["w.sum", "model.weighted[w][0]", "model.weighted[w][1]"], await session.LanesInTranscript());
        Assert.Empty(RisksOf(ended));
    }

    [Fact]
    public async Task A_plain_mean_of_many_has_no_risk_and_no_warning()
    {
        var privacy = (await (await Stores.NewTenant()).Post("/v1/sessions", Specs.Generated(50)).Expect(201))["privacy"].AsObject();

        Assert.Equal("[][]", privacy["risks"].ToJsonString() + privacy["warnings"].ToJsonString());
        Assert.False(privacy.ContainsKey("minGroup"));
    }

    private static async Task<TestSession> AverageModels(bool weightedOnly)
    {
        var spec = Of(5, $$"""
            "w": { "min": 1, "max": 1000, "decimals": 0 },
            "model": { "type": "vector", "length": 2, "min": -1, "max": 1, "weightBy": "w" }
            """);
        spec["fields"]["model"]["weightedOnly"] = weightedOnly;
        var clients = Enumerable.Range(0, 5).Select(i => new { w = i < 4 ? 100 : 97, model = new[] { i / 10m, -i * i / 100m } });
        return await (await Stores.NewTenant()).Run(spec, clients);
    }
}
