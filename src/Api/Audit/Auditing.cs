using BlindMean.Api.Access;
using BlindMean.Contracts;
using BlindMean.Grains;

namespace BlindMean.Api.Audit;

internal static class Auditing
{
    /// <summary>Records each call that succeeds. The reply waits for that, so no token is shown without an entry.</summary>
    public static RouteHandlerBuilder Audited(this RouteHandlerBuilder route, string action) =>
        route.AddEndpointFilter(async (call, next) =>
        {
            var result = await next(call);
            await call.HttpContext.Audit(action, IdOf((result as IValueHttpResult)?.Value));
            return result;
        });

    /// <param name="target">By default, the last id in the route.</param>
    public static Task Audit(this HttpContext context, string action, string? target = null)
    {
        var (caller, route) = ((Caller)context.User, context.Request.RouteValues);
        target ??= (string)(route["keyId"] ?? route["id"])!;
        var tenant = caller.Kind == KeyKind.Admin ? (string?)route["id"] ?? target : caller.Tenant;
        return context.RequestServices.GetRequiredService<IGrainFactory>().Audit(tenant).Record(caller.Actor, action, target);
    }

    private static string? IdOf(object? reply) => reply switch
    {
        Session session => session.Id,
        Contracts.Series series => series.Id,
        StoredGraph graph => graph.Id,
        GraphRepair repair => repair.Graph.Id,
        Webhook webhook => webhook.Id,
        Tenant tenant => tenant.Id,
        TenantKey key => key.Id,
        _ => null,
    };
}
