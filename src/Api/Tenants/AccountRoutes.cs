using BlindMean.Api.Access;
using BlindMean.Api.OpenApi;
using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Grains;
using Microsoft.AspNetCore.Http.HttpResults;

namespace BlindMean.Api.Tenants;

/// <summary>What a tenant can read about itself.</summary>
internal static class AccountRoutes
{
    public static void MapAccount(this IEndpointRouteBuilder v1)
    {
        var account = v1.MapGroup("").WithTags("Tenants");
        account.MapGet("/usage", ReadUsage).Allow(KeyKind.Tenant | KeyKind.Reader)
            .Doc("getUsage", "Read your usage", "What the tenant holds, beside its quotas.");
        account.MapGet("/audit", ReadAudit).Allow(KeyKind.Tenant).Doc(
            "listAudit",
            "Read your audit log",
            "Who created, closed or deleted something, listed invitations or changed keys. Newest first, and about 10,000 are kept.");
    }

    private static async Task<Ok<Usage>> ReadUsage(Caller caller, IGrainFactory grains) => TypedResults.Ok(
        await grains.Tenant(caller.Tenant).ReadUsage() with { Scope = caller.Kind == KeyKind.Reader ? KeyScope.Read : KeyScope.Full });

    private static async Task<Ok<Page<AuditEntry>>> ReadAudit(Caller caller, [AsParameters] PageQuery page, IGrainFactory grains) =>
        TypedResults.Ok(await grains.Audit(caller.Tenant).List(page.Cursor(long.MaxValue), page.Size(100)));
}
