namespace BlindMean.Service.Tests.Api;

/// <summary>Finding sessions, and finding out what a session did not take.</summary>
public sealed class FindingTests
{
    [Theory, OnEachStore]
    public async Task Filters_combine_page_and_go_by_the_times_that_sessions_show(Store store)
    {
        var tenant = await Stores.NewTenant(store);
        var times = new List<string>();
        foreach (var name in new[] { "Überstunden 100%", null, "Pay & ÜBER", "pay" })
        {
            var created = await tenant.Post("/v1/sessions", Specs.Triangle().With("name", name)).Expect(201);
            times.Add(Uri.EscapeDataString((string)created["createdAt"]));
        }

        var series = await TestSeries.Create(tenant, Specs.Triangle().With("name", "Meters"));
        await series.OpenNext();
        async Task<string> Find(string query) =>
            string.Join('|', (await tenant.List($"/v1/sessions?{query}", limit: 1)).Select(session => (string)session["name"]));

        Assert.Equal("Pay & ÜBER|Überstunden 100%", await Find("name=über"));
        Assert.Equal("Überstunden 100%", await Find("name=%25"));
        Assert.Equal("Pay & ÜBER|", await Find($"createdAfter={times[0]}&createdBefore={times[3]}"));
        Assert.Equal("pay", await Find($"name=PAY&createdAfter={times[2]}&state=collecting"));
        Assert.Equal("Meters", await Find($"series={series.Id}"));
        Assert.Empty(await (await Stores.NewTenant(store)).List($"/v1/sessions?series={series.Id}"));
        await tenant.Get("/v1/sessions?createdAfter=yesterday").ExpectProblem(422, "invalid-parameter", "createdAfter");
    }

    [Theory, OnEachStore]
    public async Task A_session_counts_its_refusals_for_its_tenant_whatever_was_stored_and_a_batch_names_what_it_ignored(Store store)
    {
        var session = await (await Stores.NewTenant(store)).NewSession(Specs.Cycle("a", "b", "c", "d"));
        Task<Reply> Load(string rows) => session.Tenant.Post($"{session.Path}/inputs", new StringContent($"agent,load\n{rows}"));
        await session.Submit("a", "10").Expect(200);
        Assert.Null((await session.Read())["progress"]["refused"]);

        foreach (var guess in new[] { "10", "11", "101" })
        {
            await session.Submit("a", guess).ExpectProblem(409, "already-submitted");
        }

        await session.Submit("b", "101").ExpectProblem(422, "out-of-bounds");
        await Load("b,-1\nc,101\nz,1\n").ExpectProblem(422, "out-of-bounds");
        var receipt = await Load("a,1\nb,2\n").Expect(200);

        Assert.Equal("""["a"]""", receipt["alreadySubmittedAgents"].ToJsonString());
        Assert.Equal(
            """{"already-submitted":4,"out-of-bounds":3,"unknown-agent":1}""",
            (await session.Read())["progress"]["refused"].ToJsonString());
        Assert.Null((await session.Agent("c").Get(session.Path).Expect(200))["progress"]["refused"]);
    }

    [Fact]
    public async Task A_batch_names_a_thousand_ignored_rows_at_most()
    {
        var tenant = await Stores.NewTenant();
        var path = $"/v1/sessions/{(await tenant.Post("/v1/sessions", Specs.Generated(1_002)).Expect(201))["id"]}";
        var batch = new { inputs = Enumerable.Range(0, 1_001).Select(agent => new { agent, values = new { load = 1 } }) };
        Assert.Null((await tenant.Post($"{path}/inputs", batch).Expect(200))["alreadySubmittedAgents"]);

        var receipt = await tenant.Post($"{path}/inputs", batch).Expect(200);

        Assert.Equal(1_001, (int)receipt["alreadySubmitted"]);
        Assert.Equal(Specs.Agents(1_000), receipt["alreadySubmittedAgents"].AsArray().Select(agent => (string)agent));
    }
}
