using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Api;

public sealed class MemberTests
{
    /// <summary>The routes come from the OpenAPI document, so a new one is covered without anyone remembering to.</summary>
    [Theory, OnEachStore]
    public async Task A_members_token_opens_nothing_of_another_series_tenant_or_lone_session_nor_a_session_after_it_left(Store store)
    {
        var tenant = await Stores.NewTenant(store);
        var spec = Specs.Cycle("a", "b", "c", "d");
        var (own, sibling) = (await TestSeries.Create(tenant, spec), await TestSeries.Create(tenant, spec));
        var foreign = await TestSeries.Create(await Stores.NewTenant(store), spec);
        var (leaver, before) = (own.Member("a"), await own.OpenNext());
        var changed = await own.WithMembers("b", "c", "d");
        var after = await own.OpenNext();
        string[] closed =
            [after, sibling.Path, await sibling.OpenNext(), foreign.Path, await foreign.OpenNext(), (await tenant.NewSession(spec)).Path];

        var paths = (await tenant.Get("/swagger/v1/swagger.json").Expect(200))["paths"].AsObject();
        var calls =
            from target in closed
            from path in paths
            where path.Key.StartsWith($"{target[..target.LastIndexOf('/')]}/{{id}}", StringComparison.Ordinal)
            from call in (JsonObject)path.Value
            let takesMembers = ((string)call.Value["description"]).EndsWith("a member's token.", StringComparison.Ordinal)
            select (HttpMethod.Parse(call.Key), path.Key.Replace("{id}", target.Split('/')[^1]).Replace("{number}", "1"), takesMembers);
        Assert.True(calls.Count(call => call.takesMembers) > 40);
        foreach (var (method, path, takesMembers) in calls)
        {
            await leaver.Send(method, path, method == HttpMethod.Get ? null : "{}")
                .ExpectProblem(takesMembers ? 404 : 403, takesMembers ? "not-found" : "wrong-key");
        }

        await leaver.Get($"{own.Path}/sessions/2").ExpectProblem(404, "not-found");
        await leaver.Get($"{own.Path}/invitations").ExpectProblem(403, "wrong-key");
        await own.Submit("a", 2, 1).ExpectProblem(403, "not-a-member");
        await leaver.With(leaver.Key[..^6] + "AAAAAA").Get(own.Path).ExpectProblem(401, "unauthenticated");

        // What it had, it keeps.
        await own.Submit("a", 1, 1).Expect(200);
        await leaver.Get(before).Expect(200);
        var view = await leaver.Get(own.Path).Expect(200);
        Assert.Equal((true, 4, "[1]"), ((bool)view["member"]["hasLeft"], (int)view["agents"], view["unfinished"].ToJsonString()));

        // Its old token stays shut out when its name returns.
        var returned = await changed.WithMembers("a", "b", "c", "d");
        await leaver.Get(await own.OpenNext()).ExpectProblem(404, "not-found");
        await returned.Member("a").Get(before).ExpectProblem(404, "not-found");
        async Task<IEnumerable<int>> RowsOf(User member) => (await member.List($"{own.Path}/results")).Select(row => (int)row["number"]);
        Assert.Equal([1], await RowsOf(leaver));
        Assert.Equal([3], await RowsOf(returned.Member("a")));
        Assert.Equal([1, 2, 3], await RowsOf(own.Member("b")));
    }

    [Fact]
    public async Task Those_who_stay_keep_their_tokens_and_their_names_when_indices_move()
    {
        var first = await TestSeries.Create(await Stores.NewTenant(), Specs.Triangle().With("schedule", TestSeries.History));
        await first.Tenant.Put($"{first.Path}/graph", new { agents = new[] { "a", "b" } }).ExpectProblem(422, "too-few-agents");
        var graph = await first.Tenant.Post("/v1/graphs", Specs.Cycle("x", "c", "b", "y")["graph"]).Expect(201);
        await first.Tenant.Put($"{first.Path}/graph", new { id = (string)graph["id"] }).Expect(200);
        await first.Tenant.Delete($"/v1/graphs/{graph["id"]}").Expect(204);

        await first.Submit("a", 1, 1).ExpectProblem(403, "not-a-member");
        Assert.Empty(await first.Rows());
        Assert.Equal("c", (string)(await first.Submit("c", 1, 8).Expect(200))["agent"]);
        Assert.Equal(10, TestSeries.SumOf(await first.Run(1, "x", "y")));
    }

    [Fact]
    public async Task A_result_whose_roster_is_nearly_that_of_the_result_before_carries_the_risk()
    {
        string[] all = ["a", "b", "c", "d", "e", "f"];
        var series = await TestSeries.Create(await Stores.NewTenant(), Specs.Cycle(all).With("schedule", TestSeries.History));
        async Task<string> AtRisk() => string.Join(
            ' ', (await series.Rows()).Where(row => row["risks"] is not null).Select(row => row["number"]));

        await series.Run(1, all);
        await series.Run(2, all);
        await series.Run(3, all[..3]);
        Assert.Equal("", await AtRisk());

        // A failed session and a long gap lie between the two results.
        await series.Run(4, "a");
        var row = await series.Run(500, all[..4]);
        var privacy = (await series.Tenant.Get($"/v1/sessions/{row["session"]}").Expect(200))["privacy"];
        var risk = Assert.Single(row["risks"].AsArray());
        Assert.Equal("changed-roster", (string)risk["code"]);
        Assert.Contains("session 3 differ by only one member", (string)risk["message"]);
        Assert.Contains(risk.ToJsonString(), privacy["risks"].ToJsonString());
        Assert.Contains((string)risk["message"], privacy["warnings"].AsArray().Select(warning => (string)warning));

        // Results that end out of order are compared in the order of their numbers.
        await series.Run(200, all[..4]);
        Assert.Equal("200", await AtRisk());
        await series.Run(502, all[..4]);
        await series.Run(501, all[..5]);
        Assert.Equal("200 501 502", await AtRisk());

        // The same members at other indices are no change, and another member at the same index is one.
        await series.WithMembers("f", "e", "d", "c", "b", "a");
        await series.Run(503, all[..4]);
        await series.WithMembers("f", "e", "d", "c", "b", "z");
        await series.Run(504, "z", "b", "c", "d");
        Assert.Equal("200 501 502 504", await AtRisk());
    }
}
