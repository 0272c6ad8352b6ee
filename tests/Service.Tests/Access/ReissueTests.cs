namespace BlindMean.Service.Tests.Access;

public sealed class ReissueTests
{
    [Theory, OnEachStore]
    public async Task A_replaced_token_stops_at_once_on_a_replica_that_has_just_taken_it(Store store)
    {
        var tenant = await Stores.NewTenant(store);
        var replica = store == Store.Azurite ? await (await (await Stores.Cluster).StartApi()).OnceReady() : tenant;
        var session = await tenant.NewSession(Specs.Triangle());
        var series = await TestSeries.Create(tenant, Specs.Triangle());
        var ofSeries = await series.OpenNext();
        await session.Submit("b", "2").Expect(200);

        var renewed = await Task.WhenAll(
            Replace(session.Path, session.Agent("a").At(replica), $"{session.Path}/me"),
            Replace(series.Path, series.Member("a").At(replica), $"{ofSeries}/me"));

        await session.Submit("a", "100").ExpectProblem(401, "unauthenticated");
        await series.Submit("a", 1, 100).ExpectProblem(401, "unauthenticated");
        await series.Submit("b", 1, 2).Expect(200);
        await renewed[0].Put($"{session.Path}/input", new { values = new { load = 1 } }).Expect(200);
        await session.Submit("c", "3").Expect(200);
        Assert.Equal(6, await session.Sum());

        async Task<User> Replace(string path, User holder, string ownPage)
        {
            await holder.Get(ownPage).Expect(200);
            var reissue = tenant.Post($"{path}/invitations/reissue", new { agent = "a" }).Expect(200);

            // The replica hears the old token up to the last moment, so whatever it keeps is as fresh as it can be.
            await Eventually.Holds(async () => await holder.Get(ownPage) is not null && reissue.IsCompleted, "the reissue answers");
            await holder.Get(ownPage).ExpectProblem(401, "unauthenticated");
            var fresh = holder.With((string)(await reissue)["token"]);
            Assert.Equal("a", (string)(await fresh.Get(ownPage).Expect(200))["agent"]);
            Assert.Equal((await reissue).ToJsonString(), (await tenant.List($"{path}/invitations"))[0].ToJsonString());
            return fresh;
        }
    }

    [Fact]
    public async Task All_invitations_can_be_replaced_and_only_an_invited_agents_one_by_one()
    {
        var tenant = await Stores.NewTenant();
        var session = await tenant.NewSession(Specs.Generated(3).With("trust", "sealed").WithJson("helpers", """["service", "x"]"""));
        var series = await TestSeries.Create(tenant, Specs.Triangle());
        foreach (var agent in new[] { "nobody", "service" })
        {
            await tenant.Post($"{session.Path}/invitations/reissue", new { agent }).ExpectProblem(422, "unknown-agent", agent);
        }

        await Task.WhenAll(ReplaceAll(session.Path), ReplaceAll(series.Path));

        async Task ReplaceAll(string path)
        {
            var before = await tenant.List($"{path}/invitations");
            await tenant.Post($"{path}/invitations/reissue-all").Expect(204);
            foreach (var (old, fresh) in before.Zip(await tenant.List($"{path}/invitations")))
            {
                await tenant.With((string)old["token"]).Get(path).ExpectProblem(401, "unauthenticated");
                await tenant.With((string)fresh["token"]).Get(path).Expect(200);
            }
        }
    }
}
