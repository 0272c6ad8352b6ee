using BlindMean.Api.Access;
using BlindMean.Api.Audit;
using BlindMean.Api.OpenApi;
using BlindMean.Api.Requests;
using BlindMean.Api.SignOn;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Grains;
using BlindMean.Grains.Audit;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using Microsoft.AspNetCore.Http.HttpResults;

namespace BlindMean.Api.Tenants;

internal static class TenantRoutes
{
    public static void MapTenants(this IEndpointRouteBuilder v1)
    {
        var tenants = v1.MapGroup("/tenants").WithTags("Tenants").Allow(KeyKind.Admin);
        tenants.MapPost("", Create).Takes<TenantSpec>("""{ "name": "acme" }""").Audited(AuditActions.TenantCreated)
            .Doc(
                "createTenant",
                "Create a tenant",
                "The reply holds its first key. The service keeps only a hash, so this is the one time it is shown.");
        tenants.MapGet("", List).Doc("listTenants", "List tenants", "In order of id.");
        tenants.MapGet("/{id}", Get).Doc("getTenant", "Read a tenant", "With the ids of its keys.");
        tenants.MapPatch("/{id}", Change).Takes<TenantChange>("""{ "quotas": { "maxSessions": 500 }, "keepSeconds": 2592000 }""")
            .Audited(AuditActions.TenantChanged)
            .Doc("changeTenant", "Set a tenant's quotas or expiry", "A member that is left out stays, and null restores its default.");
        tenants.MapDelete("/{id}", Delete)
            .Doc("deleteTenant", "Delete a tenant", "Its keys stop working, and its sessions and graphs are erased.");
        tenants.MapPost("/{id}/keys", AddKey).Takes<KeySpec>("""{ "scope": "full" }""", optional: true).Audited(AuditActions.KeyAdded)
            .Doc("addKey", "Add a key", "To rotate a key, add a new one, switch to it, and revoke the old one.");
        tenants.MapDelete("/{id}/keys/{keyId}", RevokeKey).Audited(AuditActions.KeyRevoked)
            .Doc("revokeKey", "Revoke a key", "It stops working at once, on every replica. Invitations that it listed go on working.");
        tenants.MapSignOn();
    }

    private static async Task<Created<Tenant>> Create(HttpRequest request, RequestBodies bodies, IGrainFactory grains, TimeProvider clock)
    {
        var spec = await bodies.Json<TenantSpec>(request);
        if (!Names.IsValid(spec.Name))
        {
            throw new RefusedException(FaultCode.InvalidName, "name", "The name is empty or too long.", Names.Rule);
        }

        var id = Ids.New();
        var key = Credentials.NewTenantKey(id);
        await grains.Tenant(id).Create(spec.Name, Credentials.ToStore(key, clock));
        return TypedResults.Created($"/v1/tenants/{id}", await Describe(id, grains) with { ApiKey = key });
    }

    private static async Task<Ok<Page<Tenant>>> List([AsParameters] PageQuery page, IGrainFactory grains, FanOut fanOut)
    {
        var size = page.Size();
        var ids = await grains.TenantDirectory().List(
            page.After is null || Ids.IsWellFormed(page.After) ? page.After ?? "" : throw PageQuery.BadCursor(), size + 1);
        var tenants = await fanOut.Map(Math.Min(size, ids.Length), 32, at => grains.Tenant(ids[at]).Describe());
        return TypedResults.Ok(new Page<Tenant>([.. tenants.OfType<Tenant>()], ids.Length > size ? ids[size - 1] : null));
    }

    private static async Task<Ok<Tenant>> Get(string id, IGrainFactory grains) => TypedResults.Ok(await Describe(id, grains));

    private static async Task<Ok<Tenant>> Change(string id, HttpRequest request, RequestBodies bodies, Limits limits, IGrainFactory grains)
    {
        var patch = TenantPatch.Read(await bodies.Bytes(request), limits);
        await Reach(id, grains).Configure(patch.Change, patch.Cleared);
        return TypedResults.Ok(await Describe(id, grains));
    }

    private static async Task<NoContent> Delete(string id, HttpContext context, IGrainFactory grains)
    {
        await Describe(id, grains);
        await context.UntilErased(grains.Tenant(id).Delete);
        return TypedResults.NoContent();
    }

    private static async Task<Created<TenantKey>> AddKey(
        string id, HttpRequest request, RequestBodies bodies, IGrainFactory grains, TimeProvider clock)
    {
        var tenant = Reach(id, grains);
        var body = await bodies.Bytes(request);

        // Callers of the first release had nothing to send, which some HTTP libraries write as null.
        var spec = body.AsSpan().Trim(" \t\r\n"u8) is [] || body.SequenceEqual("null"u8) ? new KeySpec() : StrictJson.Read<KeySpec>(body);
        var key = Credentials.NewTenantKey(id);
        var stored = Credentials.ToStore(key, clock) with { IsReadOnly = spec.Scope == KeyScope.Read };
        await tenant.AddKey(stored);
        return TypedResults.Created($"/v1/tenants/{id}/keys/{stored.Id}", stored.ToListed() with { ApiKey = key });
    }

    private static async Task<NoContent> RevokeKey(string id, string keyId, IGrainFactory grains)
    {
        await Reach(id, grains).RevokeKey(keyId);
        return TypedResults.NoContent();
    }

    private static ITenantGrain Reach(string id, IGrainFactory grains) =>
        Ids.IsWellFormed(id) ? grains.Tenant(id) : throw Refusals.NotFound("tenant");

    private static async Task<Tenant> Describe(string id, IGrainFactory grains) =>
        await Reach(id, grains).Describe() ?? throw Refusals.NotFound("tenant");
}
