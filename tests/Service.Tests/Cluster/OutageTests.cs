namespace BlindMean.Service.Tests.Cluster;

public sealed class OutageTests
{
    [Fact]
    public async Task Callers_get_503_while_the_store_or_the_silos_are_away_and_lose_nothing()
    {
        await Azurite.Installed();
        await using var cluster = new InProcessCluster("Quotas:MaxActiveSessions=2");

        // The hosts start in the wrong order.
        var admin = await cluster.StartApi();
        Assert.Equal((200, 503), ((await admin.Get("/health/live")).Status, (await admin.Get("/health/ready")).Status));
        await admin.WithoutRetries().Get("/v1/tenants").ExpectOutage();
        var starting = Task.Run(() => cluster.StartSilo());
        await cluster.Azurite.Start();
        var silo = await starting;
        var siloProbe = await new User(new Uri(silo.Urls.Single()), null).OnceReady();
        var tenant = await (await admin.OnceReady()).NewTenant();
        var session = await tenant.NewSession(Specs.Triangle());
        await session.Submit("a", "1").Expect(200);

        // The store takes connections and answers nothing.
        await cluster.Azurite.Process.Signal("STOP");
        var readiness = Task.WhenAll(admin.Get("/health/ready"), siloProbe.Get("/health/ready"));
        await Task.WhenAll(
            session.WithoutRetries().Submit("b", "2", "input").ExpectOutage(),
            tenant.WithoutRetries().Post("/v1/graphs", Specs.Triangle()["graph"]).ExpectOutage());
        Assert.All(await readiness, reply => Assert.Equal(503, reply.Status));
        Assert.Equal(200, (await siloProbe.Get("/health/live")).Status);
        await cluster.Azurite.Process.Signal("CONT");
        await session.SubmitAll([["b", "2"]], "input");

        // The only silo leaves, and later another comes.
        await silo.StopAsync();
        await session.WithoutRetries().Submit("c", "4", "input").ExpectOutage();
        await cluster.StartSilo();
        await session.SubmitAll([["c", "4"]], "input");
        Assert.Equal(7, await session.Sum());

        // Two replicas share one quota.
        User[] replicas = [tenant, tenant.At(await (await cluster.StartApi()).OnceReady())];
        var race = await Task.WhenAll(Enumerable.Range(0, 6).Select(
            call => replicas[call % 2].Post("/v1/sessions", Specs.Triangle(), $"call {call}")));
        Assert.Equal([201, 201, 429, 429, 429, 429], race.Select(reply => reply.Status).Order());
    }
}
