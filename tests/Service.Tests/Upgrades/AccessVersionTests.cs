using BlindMean.Api.Access;
using BlindMean.Grains;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Service.Tests.Upgrades;

/// <summary>The first release must refuse what it would misread: it would take a read-only key for a full one, for example.</summary>
public sealed class AccessVersionTests
{
    [Fact]
    public async Task Each_new_rule_raises_the_version_of_a_record_that_the_first_release_reads()
    {
        await using var service = await InProcessService.Start();
        var records = new StoredRecords(service.DataDirectory);
        var tenant = await TestTenant.Create(service.Admin);
        int VersionOf(string key) => records.Bytes(key)[0];
        var ofTenant = $"{tenant.Id}/tenant/tenant";

        foreach (var setting in new[] { """{ "keepSeconds": 5 }""", """{ "quotas": { "maxGraphs": 0 } }""" })
        {
            await tenant.Change(setting).Expect(200);
            Assert.Equal(2, VersionOf(ofTenant));
            await tenant.Change("""{ "quotas": { "maxGraphs": null }, "keepSeconds": null }""").Expect(200);
            Assert.Equal(1, VersionOf(ofTenant));
        }

        var reader = await tenant.NewReader();
        Assert.Equal(2, VersionOf(ofTenant));
        var grain = service.Services.GetRequiredService<IGrainFactory>().Tenant(tenant.Id);
        Assert.Equal(
            (true, false), (await grain.HasKey(Credentials.Hash(tenant.Owner.Key)), await grain.HasKey(Credentials.Hash(reader.Key))));

        var (moved, reissued) = (await tenant.Owner.NewSession(Specs.Triangle()), await tenant.Owner.NewSession(Specs.Triangle()));
        await moved.Submit("a", "101").ExpectProblem(422, "out-of-bounds");
        Assert.Equal(1, VersionOf($"{moved.Id}/session/status"));
        await tenant.Owner.Send(HttpMethod.Patch, moved.Path, new { deadline = "2200-01-01T00:00:00Z" }).Expect(200);
        await tenant.Owner.Post($"{reissued.Path}/invitations/reissue-all").Expect(204);
        Assert.All([moved, reissued], session => Assert.Equal(2, VersionOf($"{session.Id}/session/status")));
        foreach (var member in new[] { "closeAfter", "keepSeconds" })
        {
            Assert.Equal(2, VersionOf($"{(await tenant.Owner.NewSession(Specs.Triangle().With(member, 3))).Id}/session/definition"));
        }

        // Without a provider a JWT is just a wrong key, and nothing can be linked.
        await tenant.Owner.With("a.b.c").Get("/v1/usage").ExpectProblem(401, "unauthenticated");
        await tenant.Admin.Put($"{tenant.Path}/sign-on", "{}").ExpectProblem(409, "sign-on-off", "Oidc__Authority");
    }
}
