using System.Text.Json.Nodes;
using BlindMean.Client;
using BlindMean.Service.Tests.Clients;

namespace BlindMean.Service.Tests.Released;

public sealed class ReleasedClientTests
{
    [Theory]
    [InlineData("hosted", false)]
    [InlineData("sealed", false)]
    [InlineData("sealed", true)]
    public async Task The_released_tool_and_library_share_a_session_with_todays_client(string trust, bool throughHelpers)
    {
        var release = await Release.Built();
        var tenant = await Stores.NewTenant();
        using var cli = release.Tool(tenant);
        using var patience = new CancellationTokenSource(Eventually.Patience);
        var spec = Specs.Generated(3).With("trust", trust);
        var (id, links) = await cli.Create(throughHelpers ? spec.With("helpers", new[] { "service", "auditor" }) : spec);
        Assert.Equal(trust == "sealed", links["0"].Contains("&terms="));

        var helping = throughHelpers ? cli.Run("helper", links["auditor"]) : Task.CompletedTask;
        var byTool = cli.Json("join", links["0"], "--value", "load=10");
        var byLibrary = release.Device().Call("JoinAsync", links["1"], new { load = 13.3m });
        var byTodaysClient = new AgentClient(SecretStore.InMemory()).JoinAsync(links["2"], Gathering.Load(21.7m), patience.Token);
        await Task.WhenAll(helping, byTool, byLibrary, byTodaysClient);

        Assert.Equal(45, Gathering.SumOf(await byTodaysClient));
        Assert.All([await byTool, await byLibrary, await release.ListsAndReads(tenant, id)], session => Assert.Equal(45, SumOf(session)));
    }

    [Fact]
    public async Task The_released_clients_read_an_open_session_and_refuse_a_wrong_fingerprint_by_name()
    {
        var release = await Release.Built();
        var session = await (await Stores.NewTenant()).NewSession(Specs.Triangle().With("trust", "sealed"));

        Assert.Equal("keys", (string)(await release.ListsAndReads(session.Tenant, session.Id))["progress"]["round"]);
        await release.Refuses($"{session.Invitations["a"]["url"]}&terms={new string('A', 43)}", "terms-mismatch");
    }

    [Fact]
    public async Task The_released_clients_read_the_sessions_of_a_series_and_refuse_a_members_link_by_name()
    {
        var release = await Release.Built();
        var series = await TestSeries.Create(
            await Stores.NewTenant(), Specs.Cycle("a", "b", "c", "d").With("schedule", TestSeries.History));
        await series.Run(1, "a", "b", "c", "d");
        var row = await series.Run(2, "a", "b", "c");

        Assert.Equal(3, SumOf(await release.ListsAndReads(series.Tenant, (string)row["session"])));
        await release.Refuses((string)series.Invitations["a"]["url"], "invalid-invitation");
    }

    [Fact]
    public async Task The_released_library_runs_a_hosted_session_from_a_stored_graph_to_its_deletion()
    {
        var release = await Release.Built();
        var tenant = await Stores.NewTenant();
        var client = release.Client(tenant);

        var path = (string)(await client.Call("UploadGraphAsync", "source,target\na,b\nb,c\nc,d\n"u8.ToArray()))["id"];
        Assert.Equal("a", (string)(await client.Call("GetExposureAsync", path, new List<string> { "b" }))["exposed"][0]);
        var ring = (string)(await client.Call("RepairGraphAsync", path, 1))["graph"]["id"];
        await client.Call("DeleteGraphAsync", path);
        Assert.Equal(ring, (string)Assert.Single((await client.Call("ListGraphsAsync")).AsArray())["id"]);
        Assert.Equal(4, (await client.Call("GetGraphAsync", ring))["edges"].AsArray().Count);

        var id = (string)(await client.Call("CreateSessionAsync", Specs.Triangle().With("graph", new { id = ring })))["id"];
        var seats = (await client.Call("ListInvitationsAsync", id)).AsArray();
        var agent = release.Client(tenant.With((string)seats.Single(seat => (string)seat["agent"] == "a")["token"]));
        await agent.Refuses("out-of-bounds", "SubmitInputAsync", id, new { load = 101 });
        await agent.Call("SubmitInputAsync", id, new { load = 10 });
        await client.Call("SubmitInputsAsync", id, new[] { new { agent = "b", values = new { load = 13.3m } } });
        await client.Call("SubmitTableAsync", id, "agent,load\nc,21.7\n"u8.ToArray());
        await client.Call("CloseSessionAsync", id);

        Assert.Equal(45, SumOf(await client.Call("WaitForResultAsync", id)));
        Assert.Equal(45, SumOf(await agent.Call("GetAgentViewAsync", id)));
        Assert.Equal(4, (await client.Call("GetTranscriptAsync", id))["items"].AsArray().Count);
        await client.Call("DeleteSessionAsync", id);
        await client.Refuses("not-found", "GetSessionAsync", id);
    }

    [Fact]
    public async Task The_released_library_manages_a_tenant_and_its_keys()
    {
        var release = await Release.Built();
        var admin = await Stores.Admin();
        var client = release.Client(admin);

        var id = (string)(await client.Call("CreateTenantAsync", "acme"))["id"];
        var key = await client.Call("AddTenantKeyAsync", id);
        await admin.With((string)key["apiKey"]).Get("/v1/sessions").Expect(200);
        await client.Call("RevokeTenantKeyAsync", id, key["id"]);
        Assert.Single((await client.Call("GetTenantAsync", id))["keys"].AsArray());
        Assert.Contains(id, (await client.Call("ListTenantsAsync")).AsArray().Select(tenant => (string)tenant["id"]));
        await client.Call("DeleteTenantAsync", id);
        await client.Refuses("not-found", "GetTenantAsync", id);
    }

    [Fact]
    public async Task The_released_clients_read_with_a_read_only_key_use_a_reissued_link_and_give_up_on_a_lasting_quota()
    {
        var (release, tenant) = (await Release.Built(), await TestTenant.Create());
        var session = await tenant.Owner.NewSession(Specs.Generated(4).With("closeAfter", 3).With("keepSeconds", 86_400));
        var invitation = await tenant.Owner.Post($"{session.Path}/invitations/reissue", new { agent = "0" }).Expect(200);
        await session.SubmitAll([["1", "1"], ["2", "2"]]);

        await release.Device().Call("JoinAsync", invitation["url"], new { load = 4 });

        Assert.Equal(7, SumOf(await release.Client(await tenant.NewReader()).Call("GetSessionAsync", session.Id)));
        await tenant.Change(new { quotas = new { maxSessions = 1 } }).Expect(200);
        await release.Client(tenant.Owner).Refuses("quota-exceeded", "CreateSessionAsync", Specs.Triangle());
    }

    private static decimal SumOf(JsonNode view) => (decimal)view["result"]["fields"]["load"]["sum"];
}
