using System.Text.Json;
using System.Text.Json.Nodes;
using BlindMean.Client.Http;
using BlindMean.Contracts;

namespace BlindMean.Client;

public sealed partial class BlindMeanClient
{
    /// <summary>Creates a tenant, with the admin key. Its <c>ApiKey</c> is shown only here.</summary>
    public Task<Tenant> CreateTenantAsync(string name, CancellationToken cancellationToken = default) =>
        _connection.Send<Tenant>(
            Call.Post("v1/tenants").WithJson(new TenantSpec { Name = name }) with { IsRepeatable = false }, cancellationToken);

    /// <summary>All tenants.</summary>
    public IAsyncEnumerable<Tenant> ListTenantsAsync(CancellationToken cancellationToken = default) =>
        _connection.List<Tenant>(Call.Get("v1/tenants"), cancellationToken);

    /// <summary>A tenant and the ids of its keys.</summary>
    public Task<Tenant> GetTenantAsync(string tenantId, CancellationToken cancellationToken = default) =>
        _connection.Send<Tenant>(Call.Get(TenantPath(tenantId)), cancellationToken);

    /// <summary>Deletes a tenant with its sessions and graphs.</summary>
    public Task DeleteTenantAsync(string tenantId, CancellationToken cancellationToken = default) =>
        _connection.Send(Call.Delete(TenantPath(tenantId)), cancellationToken);

    /// <summary>Gives a tenant one more key. Its <c>ApiKey</c> is shown only here.</summary>
    public Task<TenantKey> AddTenantKeyAsync(string tenantId, CancellationToken cancellationToken = default) =>
        _connection.Send<TenantKey>(Call.Post($"{TenantPath(tenantId)}/keys") with { IsRepeatable = false }, cancellationToken);

    /// <summary>Revokes one of a tenant's keys.</summary>
    public Task RevokeTenantKeyAsync(string tenantId, string keyId, CancellationToken cancellationToken = default) =>
        _connection.Send(Call.Delete($"{TenantPath(tenantId)}/keys/{Call.Segment(keyId)}"), cancellationToken);

    /// <summary>Gives a tenant a key that reads sessions, series and results, sees no invitation, and changes nothing.</summary>
    public Task<TenantKey> AddReadOnlyKeyAsync(string tenantId, CancellationToken cancellationToken = default) =>
        _connection.Send<TenantKey>(
            Call.Post($"{TenantPath(tenantId)}/keys").WithJson(new KeySpec { Scope = KeyScope.Read }) with { IsRepeatable = false },
            cancellationToken);

    /// <summary>Sets those of a tenant's settings that <paramref name="change"/> has, and leaves the others.</summary>
    /// <param name="tenantId">The tenant's id.</param>
    /// <param name="change">The new settings.</param>
    /// <param name="reset">Members to put back to their defaults, such as <c>keepSeconds</c> or <c>quotas.maxSessions</c>.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public Task<Tenant> ChangeTenantAsync(
        string tenantId, TenantChange change, IEnumerable<string>? reset = null, CancellationToken cancellationToken = default)
    {
        var patch = JsonSerializer.SerializeToNode(change, WireJson.Options)!;
        foreach (var path in (reset ?? []).Select(member => member.Split('.', 2)))
        {
            var parent = path.Length == 1 ? patch : patch[path[0]] ??= new JsonObject();
            parent[path[^1]] = null;
        }

        return _connection.Send<Tenant>(Call.Patch(TenantPath(tenantId)).WithJson(patch), cancellationToken);
    }

    /// <summary>Lets the identity provider's tokens with these claims act for a tenant. It replaces the tenant's link.</summary>
    public Task<SignOnLink> LinkSignOnAsync(string tenantId, SignOnLink link, CancellationToken cancellationToken = default) =>
        _connection.Send<SignOnLink>(Call.Put($"{TenantPath(tenantId)}/sign-on").WithJson(link), cancellationToken);

    /// <summary>A tenant's link to the identity provider's claims.</summary>
    public Task<SignOnLink> GetSignOnAsync(string tenantId, CancellationToken cancellationToken = default) =>
        _connection.Send<SignOnLink>(Call.Get($"{TenantPath(tenantId)}/sign-on"), cancellationToken);

    /// <summary>Removes that link. The tenant's keys go on working.</summary>
    public Task UnlinkSignOnAsync(string tenantId, CancellationToken cancellationToken = default) =>
        _connection.Send(Call.Delete($"{TenantPath(tenantId)}/sign-on"), cancellationToken);

    /// <summary>With a tenant's key: what the tenant holds, beside its quotas.</summary>
    public Task<Usage> GetUsageAsync(CancellationToken cancellationToken = default) =>
        _connection.Send<Usage>(Call.Get("v1/usage"), cancellationToken);

    /// <summary>With a tenant's full key: its audit log, newest first.</summary>
    public IAsyncEnumerable<AuditEntry> ListAuditAsync(CancellationToken cancellationToken = default) =>
        _connection.List<AuditEntry>(Call.Get("v1/audit"), cancellationToken);

    private static string TenantPath(string id) => $"v1/tenants/{Call.Segment(id)}";
}
