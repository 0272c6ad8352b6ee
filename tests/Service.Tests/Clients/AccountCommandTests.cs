using BlindMean.Client;
using BlindMean.Contracts;

namespace BlindMean.Service.Tests.Clients;

public sealed class AccountCommandTests
{
    [Fact]
    public async Task The_admin_sets_a_quota_and_the_tenant_hears_at_once_whether_waiting_helps()
    {
        var tenant = await TestTenant.Create();
        using var admin = new CommandLine(tenant.Admin);
        using var cli = new CommandLine(tenant.Owner);
        var spec = cli.Write("spec.json", Specs.Triangle().ToJsonString());
        await tenant.Owner.NewSession(Specs.Triangle());
        await tenant.Change(new { quotas = new { maxActiveSessions = 1, maxSessions = 1 } }).Expect(200);

        var refused = await cli.Fails("create", spec);
        await admin.Run("tenant", "set", tenant.Id, "--reset", "max-sessions", "--keep-seconds", "60");
        await cli.Start("create", spec).WaitFor("Waiting for room.*1 unfinished sessions");

        Assert.Matches("^error: .*quota of 1 sessions.*quota-exceeded", refused);
        using var reader = new CommandLine(
            tenant.Admin.With((string)(await admin.Json("tenant", "add-key", tenant.Id, "--read-only"))["apiKey"]));
        Assert.Matches(@"Unfinished sessions +1 +1\s+Sessions +1 +20,000", (await reader.Run("usage")).StandardOutput);
        Assert.Contains("key.added", (await cli.Run("audit")).StandardOutput);
    }

    [Fact]
    public async Task An_organiser_finds_a_session_moves_its_deadline_and_replaces_a_link_with_its_fingerprint()
    {
        var tenant = await Stores.NewTenant();
        using var cli = new CommandLine(tenant);
        await tenant.NewSession(Specs.Triangle().With("name", "Meters"));
        var (id, links) = await cli.Create(Specs.Generated(4).With("trust", "sealed").With("name", "Pay & more").With("closeAfter", 3));

        var (listed, moved, reissued) = (
            cli.Json("list", "--name", "y & M", "--created-after", "2020-01-01T00:00+01:00"),
            cli.Run("deadline", id, "2100-01-01T13:00+01:00"),
            cli.Run("reissue", id, "0"));

        Assert.Equal(id, (string)(await listed)["items"].AsArray().Single()["id"]);
        Assert.Contains("2100-01-01 12:00 UTC, or when 3 have submitted", (await moved).StandardOutput);
        var (link, device) = ((await reissued).StandardOutput.Trim(), new AgentClient(SecretStore.InMemory()));
        Assert.EndsWith(links["0"].Split("&terms=")[1], link);
        await device.OpenAsync(link);
        await Gathering.Refused("unauthenticated", device.OpenAsync(links["0"]));
    }

    [Fact]
    public async Task The_library_links_a_tenant_reissues_in_a_series_and_never_repeats_a_call_past_a_lasting_quota()
    {
        var tenant = await TestTenant.Create();
        var admin = new BlindMeanClient(tenant.Admin.Url, tenant.Admin.Key);
        var client = new BlindMeanClient(tenant.Owner.Url, tenant.Owner.Key, retryFor: TimeSpan.FromDays(1));
        var series = await TestSeries.Create(tenant.Owner, Specs.Triangle());

        var link = new SignOnLink { Claims = new Dictionary<string, string> { ["groups"] = tenant.Id }, ReadRoles = ["reader"] };
        await admin.LinkSignOnAsync(tenant.Id, link);
        Assert.Equal(["reader"], (await admin.GetSignOnAsync(tenant.Id)).ReadRoles);
        await admin.UnlinkSignOnAsync(tenant.Id);
        await Gathering.Refused("not-found", admin.GetSignOnAsync(tenant.Id));

        await admin.ChangeTenantAsync(tenant.Id, new TenantChange { Quotas = new TenantQuotas { MaxGraphs = 0 } });
        await Gathering.Refused(
            "quota-exceeded", client.CreateGraphAsync(new GraphSpec { Agents = ["a", "b", "c"] }).WaitAsync(Eventually.Patience));

        var invitation = await client.ReissueSeriesInvitationAsync(series.Id, "a");
        await tenant.Owner.With(invitation.Token).Get(series.Path).Expect(200);
        await series.Member("a").Get(series.Path).ExpectProblem(401, "unauthenticated");
    }
}
