using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Api;

public sealed class StatisticsTests
{
    [Theory, OnEachStore]
    public async Task The_salaries_give_their_known_statistics_in_one_session(Store store)
    {
        var agents = SharedData.Rows("salaries.csv").Select(row => row[0]);
        var session = await (await Stores.NewTenant(store)).NewSession(Specs.Triangle().With("graph", new { agents }).WithJson("fields", """
            {
              "salary": {
                "min": 1, "max": 500000, "decimals": 0,
                "statistics": ["variance", "geometricMean"], "groupBy": "sex", "regressOn": "yrs.since.phd"
              },
              "yrs.since.phd": { "min": 0, "max": 80, "decimals": 0 },
              "sex": { "type": "choice", "options": ["Female", "Male"] },
              "rank": { "type": "choice", "options": ["Prof", "AsstProf", "AssocProf"] }
            }
            """));
        await session.Tenant.Post($"{session.Path}/inputs", new ByteArrayContent(File.ReadAllBytes(SharedData.PathOf("salaries.csv"))))
            .Expect(200);

        var fields = (await session.Result())["fields"];
        var (salary, groups, line) = (fields["salary"], fields["salary"]["groups"], fields["salary"]["regression"]);
        Near(113706.458438287m, salary["mean"]);
        Near(917425865.05193m, salary["variance"]);
        Near(109898.728m, salary["geometricMean"]);
        Near(101002.410256m, groups["Female"]["mean"]);
        Near(115090.418994m, groups["Male"]["mean"]);
        Near(985.342124m, line["slope"]);
        Near(91718.685447m, line["intercept"]);
        Near(0.419231m, line["correlation"]);
        Assert.Equal((39, 358), ((int)groups["Female"]["count"], (int)groups["Male"]["count"]));
        Assert.Equal("""{"Prof":266,"AsstProf":67,"AssocProf":64}""", fields["rank"]["counts"].ToJsonString());
        Assert.Empty((await session.Read())["privacy"]["risks"].AsArray());
    }

    [Theory, OnEachStore]
    public async Task A_small_group_is_withheld_from_the_result_and_the_transcript(Store store)
    {
        var session = await (await Stores.NewTenant(store)).NewSession(Specs.Generated(9).WithJson("fields", """
            {
              "pay": { "min": 0, "max": 100, "decimals": 0, "groupBy": "team" },
              "team": { "type": "choice", "options": ["solo", "trio", "five"] }
            }
            """));
        var inputs = Enumerable.Range(0, 9).Select(
            agent => new { agent, values = new { pay = agent, team = agent == 0 ? "solo" : agent < 4 ? "trio" : "five" } });
        await session.Tenant.Post($"{session.Path}/inputs", new { inputs }).Expect(200);

        var pay = (await session.Result())["fields"]["pay"];
        Assert.Equal(["five"], pay["groups"].AsObject().Select(group => group.Key));
        Assert.Equal("""["solo","trio"]""", pay["withheld"].ToJsonString());
        var transcript = await session.Tenant.Get($"{session.Path}/transcript").Expect(200);
        var lanes = transcript["lanes"].AsArray().Select(lane => (string)lane["name"]).ToList();
        Assert.Equal(2, lanes.Count(lane => lane.StartsWith("pay", StringComparison.Ordinal)));
        Assert.All(transcript["items"].AsArray(), entry => Assert.Equal(lanes.Count, entry["masked"].AsArray().Count));
    }

    [Theory, OnEachStore]
    public async Task An_undefined_statistic_is_null_with_a_reason(Store store)
    {
        var session = await (await Stores.NewTenant(store)).NewSession(Specs.Triangle().WithJson("fields", """
            { "y": { "min": 0, "max": 9, "weightBy": "w" }, "w": { "min": 0, "max": 9 } }
            """));
        await session.Tenant.Post($"{session.Path}/inputs", new StringContent("agent,y,w\na,1,0\nb,2,0\nc,3,0\n")).Expect(200);
        var y = (await session.Result())["fields"]["y"].AsObject();
        Assert.True(y.ContainsKey("weightedMean") && y["weightedMean"] is null);
        Assert.NotEmpty((string)y["reasons"]["weightedMean"]);
    }

    [Fact]
    public Task A_weighted_mean_of_100_vectors_of_100000_is_exact_in_every_position() => WeightedVectors(Store.Sqlite, 100, 100_000);

    /// <summary>One input is over 2 MB, and an Azure Table entity holds under 1 MB.</summary>
    [Theory, OnEachStore]
    public Task A_vector_too_long_for_one_table_entity_is_exact(Store store) => WeightedVectors(store, 4, 140_000);

    private static async Task WeightedVectors(Store store, int agents, int length)
    {
        static long Thousandths(int agent, int position) =>
            ((((long)agent * 7919) + ((long)position * 104_729) + ((long)agent * position)) % 2001) - 1000;
        var session = await (await Stores.NewTenant(store)).NewSession(Specs.Generated(agents).With("fields", new
        {
            update = new { type = "vector", length, min = -1, max = 1, decimals = 3, weightBy = "samples" },
            samples = new { min = 0, max = 1000, decimals = 0 },
        }));
        await Parallel.ForAsync(0, agents, async (agent, _) =>
        {
            var update = Enumerable.Range(0, length).Select(position => Thousandths(agent, position) / 1000m);
            await session.Agent($"{agent}").Put($"{session.Path}/input", new { values = new { update, samples = agent + 1 } }).Expect(200);
        });

        var means = (await session.Result())["fields"]["update"]["weightedMean"].AsArray();
        Assert.Equal(length, means.Count);
        for (var position = 0; position < length; position++)
        {
            var weighted = Enumerable.Range(0, agents).Sum(agent => (agent + 1) * Thousandths(agent, position));
            Assert.Equal(weighted / 1000m / (agents * (agents + 1) / 2), (decimal)means[position], 18);
        }
    }

    /// <summary>Equal to as many decimals as the expected value is written with.</summary>
    private static void Near(decimal expected, JsonNode actual) => Assert.Equal(expected, Math.Round((decimal)actual, expected.Scale));
}
