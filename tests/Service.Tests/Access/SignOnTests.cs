using BlindMean.Hosting.Configuration;
using BlindMean.Service.Tests.Cluster;

namespace BlindMean.Service.Tests.Access;

public sealed class SignOnTests
{
    [Theory, OnEachStore]
    public async Task A_token_acts_for_its_tenant_under_its_own_name_until_the_link_or_the_tenant_goes(Store store)
    {
        var tenant = await TestTenant.Create(store);
        await IdentityProvider.Link(tenant);
        var user = tenant.Owner.With(await IdentityProvider.Issue(tenant.Id, "organiser"));

        var session = await user.NewSession(Specs.Triangle());
        await tenant.Owner.Get(session.Path).Expect(200);
        Assert.Equal("user:daemon", (string)(await user.List("/v1/audit"))[0]["actor"]);
        Assert.Equal("roles", (string)(await tenant.Admin.Get($"{tenant.Path}/sign-on").Expect(200))["rolesClaim"]);
        await user.With(IdentityProvider.Forge(tenant.Id, token => token.Expires = DateTime.UtcNow.AddMinutes(-1)))
            .Get(session.Path).ExpectProblem(401, "unauthenticated", "expired");

        await tenant.Admin.Delete($"{tenant.Path}/sign-on").Expect(204);
        await user.Get(session.Path).ExpectProblem(401, "unauthenticated", "no tenant is linked");
        await IdentityProvider.Link(tenant);
        await tenant.Admin.Delete(tenant.Path).Expect(204);
        await user.Get("/v1/sessions").ExpectProblem(401, "unauthenticated");
        await tenant.Admin.Get($"{tenant.Path}/sign-on").ExpectProblem(404, "not-found");
    }

    [Fact]
    public async Task A_link_needs_a_claim_and_a_role_and_a_token_that_fits_two_acts_for_neither()
    {
        var (first, second) = (await TestTenant.Create(), await TestTenant.Create());
        await IdentityProvider.Link(first);
        Task<Reply> Link(string claims) =>
            second.Admin.Put($"{second.Path}/sign-on", $$"""{ "claims": {{claims}}, "readRoles": ["organiser"] }""");

        await second.Admin.Put($"{second.Path}/sign-on", """{ "claims": {} }""").ExpectProblem(422, "invalid-value", "claims", "roles");
        await Link("""{ "groups": "" }""").ExpectProblem(422, "invalid-name");
        await Link($$"""{ "groups": "{{first.Id}}" }""").ExpectProblem(409, "already-linked", first.Id);
        await Link($$"""{ "groups": "{{first.Id}}", "sub": "daemon" }""").Expect(200);

        await first.Owner.With(await IdentityProvider.Issue(first.Id, "organiser")).Get("/v1/usage")
            .ExpectProblem(401, "unauthenticated", "more than one");
        var usage = await first.Owner.With(IdentityProvider.Forge(first.Id, _ => { })).Get("/v1/usage").Expect(200);
        Assert.Equal(first.Id, (string)usage["tenant"]);
    }

    [Fact]
    public async Task While_the_provider_is_away_keys_and_pages_work_and_a_token_is_told_to_wait()
    {
        await using var service = await InProcessService.Start(
            $"Oidc:Authority=http://127.0.0.1:{FreePorts.Next()}", "Oidc:Audience=blindmean", "Oidc:ClientId=pages");
        var tenant = await service.Admin.NewTenant();

        await tenant.With(IdentityProvider.Forge("any", _ => { })).WithoutRetries().Get("/v1/sessions").ExpectOutage();
        await tenant.Get("/v1/sessions").Expect(200);
        Assert.All(await Task.WhenAll(tenant.Get("/"), tenant.Get("/sign-on")), page => Assert.Equal(200, page.Status));
    }

    [Theory]
    [InlineData("Oidc__Audience is missing", "Oidc:Authority=http://127.0.0.1:1")]
    [InlineData("Oidc__Authority is missing", "Oidc:ClientId=pages")]
    [InlineData("ID token", "Oidc:Authority=http://127.0.0.1:1", "Oidc:Audience=pages", "Oidc:ClientId=pages")]
    [InlineData("https://", "Oidc:Authority=http://provider.invalid", "Oidc:Audience=blindmean")]
    public void Settings_that_would_accept_the_wrong_tokens_stop_the_start(string message, params string[] settings)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateApplicationBuilder([.. settings.Select(setting => $"--BlindMean:{setting}")]);

        Assert.Contains(message, Assert.Throws<StartupException>(() => builder.AddSettings()).Message);
    }
}
