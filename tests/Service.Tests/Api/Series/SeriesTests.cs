using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Series;

namespace BlindMean.Service.Tests.Api;

public sealed class SeriesTests
{
    [Theory, OnEachStore]
    public async Task One_token_serves_session_after_session_by_number_and_on_the_sessions_own_routes(Store store)
    {
        var series = await TestSeries.Create(await Stores.NewTenant(store), Specs.Triangle());
        Assert.Contains("\"current\":null", (await series.Read()).ToJsonString());
        await series.Submit("a", 1, 5).ExpectProblem(409, "too-early");
        await series.Member("a").Get($"{series.Path}/sessions/1").ExpectProblem(404, "not-opened");
        await series.Submit("a", DateTimeOffset.UtcNow, 5).ExpectProblem(422, "no-schedule");

        var awaited = series.Member("b").Get($"{series.Path}/sessions/2?wait=60");
        var news = series.Member("b").Get($"{series.Path}?wait=60&opened=1");
        var (first, second) = (await series.OpenNext(), await series.OpenNext());
        Assert.Equal(second, $"/v1/sessions/{(await awaited.Expect(200))["id"]}");
        Assert.Equal("[1,2]", (await news.Expect(200))["unfinished"].ToJsonString());

        foreach (var (agent, load) in new[] { ("a", 1), ("b", 2), ("c", 4) })
        {
            await series.Submit(agent, 2, 10 * load).Expect(200);
            await series.Member(agent).Put($"{first}/input", new { values = new { load } }).Expect(200);
        }

        Assert.Equal([7, 70], [TestSeries.SumOf(await series.EndedRow(1)), TestSeries.SumOf(await series.EndedRow(2))]);
        var session = await series.Member("c").Get(second).Expect(200);
        Assert.Equal((series.Id, 2), ((string)session["series"]["id"], (int)session["series"]["number"]));
        Assert.Equal(session["result"].ToJsonString(), (await series.Rows())[1]["result"].ToJsonString());
        Assert.Equal("c", (string)(await series.Member("c").Get($"{first}/me").Expect(200))["agent"]);
        Assert.Equal(2, (await series.Tenant.List("/v1/sessions")).Count);
        Assert.Equal(2, (int)(await series.Tenant.List("/v1/series")).Single()["current"]);
    }

    [Theory, OnEachStore]
    public async Task A_repeat_with_the_same_key_makes_no_second_series_and_no_second_session(Store store)
    {
        var tenant = await Stores.NewTenant(store);
        var replies = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => tenant.Post("/v1/series", Specs.Triangle(), "one").Expect(201)));
        Assert.Single(replies.DistinctBy(reply => reply.ToJsonString()));
        await tenant.Post("/v1/series", Specs.Generated(4), "one").ExpectProblem(422, "idempotency-key-reused");
        var series = new TestSeries(tenant, (string)(await tenant.List("/v1/series")).Single()["id"], []);

        Task<Reply> Open() => tenant.Post($"{series.Path}/sessions", null, "one");
        var opened = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Open().Expect(201)));
        await series.Run(1, "a", "b", "c");

        Assert.Single(opened.Append(await Open().Expect(201)).DistinctBy(reply => reply.ToJsonString()));
        Assert.Equal(1, (int)(await series.Read())["opened"]);
    }

    [Fact]
    public async Task A_resent_reading_gets_an_answer_that_does_not_depend_on_its_value()
    {
        var series = await TestSeries.Create(await Stores.NewTenant(), Specs.Triangle().With("schedule", TestSeries.History));
        await series.Submit("a", TestSeries.Start, 101).ExpectProblem(422, "out-of-bounds");
        Assert.Empty(await series.Rows());
        await series.Submit("a", TestSeries.Start, 1, "key").Expect(200);

        async Task Resend()
        {
            var replies = await Task.WhenAll(new[] { 1, 2, 101 }.Select(load => series.Submit("a", TestSeries.Start.AddMinutes(59), load)));
            await Task.FromResult(replies.DistinctBy(reply => reply.Text).Single()).ExpectProblem(409, "already-submitted");
            await series.Submit("a", TestSeries.Start, 2, "key").Expect(200);
        }

        await Resend();
        Assert.Equal(3, TestSeries.SumOf(await series.Run(1, "b", "c")));
        await Resend();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Sealed_members_open_each_period_themselves_and_one_fingerprint_outlasts_a_new_graph(bool throughHelpers)
    {
        var spec = Specs.Generated(3).With("trust", "sealed").With("schedule", TestSeries.History).With("minGroup", 4);
        var series = await TestSeries.Create(
            await Stores.NewTenant(), throughHelpers ? spec.With("helpers", new[] { "service", "auditor" }) : spec);
        var terms = (await series.Member("0").Get($"{series.Path}/terms")).Text;
        var agreement = new SeriesAgreement(TermsJson.ReadSeries(System.Text.Json.JsonElement.Parse(terms)));
        await series.Submit("0", 1, 1).ExpectProblem(409, "wrong-trust");

        async Task Play(int number)
        {
            await series.Tenant.Get($"{series.Path}/sessions/{number}").ExpectProblem(404, "not-opened");
            var id = (await series.Member("0").Get($"{series.Path}/sessions/{number}").Expect(200))["id"];
            var sessionTerms = System.Text.Json.JsonElement.Parse((await series.Member("0").Get($"/v1/sessions/{id}/terms")).Text);
            agreement.Check(new Agreement(TermsJson.Read(sessionTerms)), number);

            var client = new AgentClient(SecretStore.InMemory());
            var values = new Dictionary<string, InputValue> { ["load"] = number };
            await Task.WhenAll(series.Invitations.Keys.Select(async agent =>
            {
                var seat = await client.OpenAsync($"{series.Tenant.Url}join#session={id}&token={series.Member(agent).Key}");
                await (agent == "auditor" ? seat.HelpAsync() : seat.JoinAsync(values));
            }));
        }

        await Play(1);
        series = await series.WithMembers("new", "2", "1", "0");
        await Play(5);

        Assert.Equal([3, 20], (await series.Rows()).Select(TestSeries.SumOf));
        Assert.Equal(terms, (await series.Member("new").Get($"{series.Path}/terms")).Text);
    }

    [Fact]
    public async Task The_prefilled_examples_work_as_they_stand()
    {
        var tenant = await Stores.NewTenant();
        var document = await tenant.Get("/swagger/v1/swagger.json").Expect(200);
        System.Text.Json.Nodes.JsonNode Example(string path, string method = "post", string type = "application/json") =>
            document["paths"][$"/v1/series{path}"][method]["requestBody"]["content"][type]["example"];

        foreach (
            var batch in new object[] { Example("/{id}/inputs"), new StringContent((string)Example("/{id}/inputs", type: "text/csv")) })
        {
            var series = await TestSeries.Create(tenant, Example(""));
            await series.Member("c").Put($"{series.Path}/input", Example("/{id}/input", "put")).Expect(200);
            await tenant.Post($"{series.Path}/inputs", batch).Expect(200);
            Assert.Equal([45, 48], [TestSeries.SumOf(await series.EndedRow(1)), TestSeries.SumOf(await series.EndedRow(2))]);
            await tenant.Put($"{series.Path}/graph", Example("/{id}/graph", "put")).Expect(200);
        }

        Assert.Null(document["components"]["schemas"]["SeriesSpec"]["properties"]["deadline"]);
    }
}
