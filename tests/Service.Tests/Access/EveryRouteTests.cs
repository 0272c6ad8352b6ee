using Microsoft.IdentityModel.Tokens;

namespace BlindMean.Service.Tests.Access;

/// <summary>Every route against every wrong credential.</summary>
public sealed class EveryRouteTests
{
    [Fact]
    public async Task The_table_has_every_route_of_the_service()
    {
        var paths = (await (await Stores.Admin()).Get("/swagger/v1/swagger.json").Expect(200))["paths"].AsObject();
        var served = from path in paths from call in path.Value.AsObject() select $"{call.Key.ToUpperInvariant()} {path.Key}";

        Assert.Equal(RouteTable.Rows.Select(row => $"{row}").Order(), served.Order());
    }

    [Theory, OnEachStore]
    public async Task Keys_and_tokens_reach_only_their_own_routes_and_their_own_tenant(Store store)
    {
        var target = await Target.Create(store);
        var (tenant, stranger) = (target.Tenant, await TestTenant.Create(store));
        var sibling = await tenant.Owner.NewSession(Specs.Triangle());
        var otherSeries = await TestSeries.Create(tenant.Owner, Specs.Triangle());
        var revoked = await tenant.Admin.Post($"{tenant.Path}/keys", new { scope = "read" }).Expect(201);
        await tenant.Admin.Delete($"{tenant.Path}/keys/{revoked["id"]}").Expect(204);
        await Task.WhenAll(new[] { target.Session.Path, target.Series.Path }.Select(
            path => tenant.Owner.Post($"{path}/invitations/reissue", new { agent = "c" }).Expect(200)));
        var (agent, member) = (target.Session.Agent("a").Key, target.Series.Member("a").Key);

        await target.RefusesAsUnknown(
            null, "nonsense", Spoilt(agent), Spoilt(member), Spoilt(tenant.Owner.Key), (string)revoked["apiKey"],
            target.Session.Agent("c").Key, target.Series.Member("c").Key);
        await target.RefusesStranger("full", stranger.Owner.Key);
        await target.RefusesStranger("read", (await stranger.NewReader()).Key);
        await target.RefusesStranger("agent", sibling.Agent("a").Key);
        await target.RefusesStranger("member", otherSeries.Member("a").Key);
        await target.RefusesOtherRoutes("admin", tenant.Admin.Key);
        await target.RefusesOtherRoutes("full", tenant.Owner.Key);
        await target.RefusesOtherRoutes("agent", agent);
        await target.RefusesOtherRoutes("member", member);
        await target.AdmitsOnlyToRead((await tenant.NewReader()).Key);

        foreach (var list in new[] { "/v1/sessions", "/v1/series", "/v1/graphs" })
        {
            Assert.Empty(await stranger.Owner.List(list));
        }

        await stranger.Owner.Post("/v1/sessions", Specs.Triangle().With("graph", new { id = target.Ids["graphs"] }))
            .ExpectProblem(404, "not-found", "graph.id");
        await target.IsUntouched();

        static string Spoilt(string key) => key[..^4] + (key[^4] == 'A' ? 'B' : 'A') + key[^3..];
    }

    [Theory, OnEachStore]
    public async Task A_JWT_reaches_nothing_unless_it_is_valid_linked_and_has_the_role(Store store)
    {
        var (target, stranger) = (await Target.Create(store), await TestTenant.Create(store));
        await IdentityProvider.Link(target.Tenant);
        await IdentityProvider.Link(stranger);
        var group = target.Tenant.Id;
        string Forged(Action<SecurityTokenDescriptor> spoil) => IdentityProvider.Forge(group, spoil);
        await target.Tenant.Owner.With(Forged(_ => { })).Get(target.Session.Path).Expect(200);

        await target.RefusesAsUnknown(
            Forged(token => token.Expires = DateTime.UtcNow.AddMinutes(-1)),
            Forged(token => token.Expires = null),
            Forged(token => token.Audience = "another-app"),
            Forged(token => token.Issuer = $"{IdentityProvider.Issuer}/another"),
            Forged(token => token.SigningCredentials = null),
            Forged(token => token.SigningCredentials = new(IdentityProvider.NewKey(), SecurityAlgorithms.RsaSha256)),
            await IdentityProvider.Issue("unlinked", "organiser"),
            await IdentityProvider.Issue(group, "visitor"));
        await target.RefusesStranger("full", await IdentityProvider.Issue(stranger.Id, "organiser"));
        await target.RefusesStranger("read", await IdentityProvider.Issue(stranger.Id, "reader"));
        await target.RefusesOtherRoutes("full", await IdentityProvider.Issue(group, "organiser"));
        await target.AdmitsOnlyToRead(await IdentityProvider.Issue(group, "reader"));
        await target.IsUntouched();
    }

    /// <summary>A tenant with one of each thing that a route's id can name.</summary>
    private sealed record Target(TestTenant Tenant, TestSession Session, TestSeries Series, Dictionary<string, string> Ids)
    {
        public static async Task<Target> Create(Store store)
        {
            var tenant = await TestTenant.Create(store);
            var session = await tenant.Owner.NewSession(Specs.Triangle());
            var series = await TestSeries.Create(tenant.Owner, Specs.Triangle());
            await series.OpenNext();
            return new Target(tenant, session, series, new()
            {
                ["tenants"] = tenant.Id,
                ["sessions"] = session.Id,
                ["series"] = series.Id,
                ["webhooks"] = (await (await Inbox.New()).Subscribe(tenant.Owner)).Id,
                ["graphs"] = (string)(await tenant.Owner.Post("/v1/graphs", Specs.Triangle()["graph"]).Expect(201))["id"],
            });
        }

        public async Task RefusesAsUnknown(params string[] keys)
        {
            foreach (var key in keys)
            {
                await Expect(key, _ => true, 401, "unauthenticated");
            }
        }

        public Task RefusesOtherRoutes(string kind, string key) => Expect(key, row => !row.Kinds.Contains(kind), 403, "wrong-key");

        public async Task RefusesStranger(string kind, string key)
        {
            await RefusesOtherRoutes(kind, key);
            await Expect(key, row => row.Kinds.Contains(kind) && row.Template.Contains("{id}"), 404, "not-found");
        }

        public async Task AdmitsOnlyToRead(string key)
        {
            await RefusesOtherRoutes("read", key);
            foreach (var row in RouteTable.Rows.Where(row => row.Kinds.Contains("read")))
            {
                var reply = await Call(row, key);
                Assert.True(reply.Status is 200 or 409 or 422, $"{row}: {reply.Text}");
                Assert.DoesNotContain("bm_", reply.Text);
            }
        }

        public async Task IsUntouched()
        {
            await Tenant.Owner.Post($"{Session.Path}/inputs", new StringContent("agent,load\na,1\nb,2\nc,3\n")).Expect(200);
            Assert.Equal(6, await Session.Sum());
        }

        private Task Expect(string key, Func<RouteTable.Row, bool> which, int status, string code) =>
            Parallel.ForEachAsync(RouteTable.Rows.Where(which), async (row, _) =>
            {
                var call = Call(row, key);
                Assert.Equal(($"{row}", status), ($"{row}", (await call).Status));
                await call.ExpectProblem(status, code);
            });

        private Task<Reply> Call(RouteTable.Row row, string key)
        {
            var path = row.Template.Replace("{keyId}", Tenant.KeyId).Replace("{number}", "1");
            path = path.Contains("{id}") ? path.Replace("{id}", Ids[path.Split('/')[2]]) : path;
            return Tenant.Admin.With(key).Send(row.Method, path, row.Method == HttpMethod.Get ? null : "{}");
        }
    }
}
