using BlindMean.Api.Graphs;
using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Grains;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Api.Sessions;

/// <summary>
/// Checks a spec, then stores it in three steps. Each step is safe to repeat, so a request that comes again with its
/// Idempotency-Key finishes what an interrupted one began.
/// </summary>
internal sealed class SessionCreation(
    RequestBodies bodies,
    HeavyWork heavy,
    GraphStore graphs,
    IGrainFactory grains,
    SessionProfiles profiles,
    Limits limits,
    TimeProvider clock)
{
    private const int CohortsAtOnce = 8;

    public async Task<SessionProfile> Create(HttpRequest request, string tenant)
    {
        var body = await bodies.Bytes(request);
        var claim = Idempotency.Claim(Holding.Session, request, body, clock.GetUtcNow());
        if (claim.KeyHash is not null
            && await grains.Tenant(tenant).Recall(claim) is { } earlier
            && await grains.Session(earlier).Describe() is not null)
        {
            return await profiles.Get(earlier);
        }

        var spec = await heavy.Run(body.Length, () => StrictJson.Read<SessionSpec>(body, limits));
        var stored = spec.Graph is { Id: { } graph, Agents: null, Edges: null } ? await graphs.Read(tenant, graph, "graph.id") : null;
        var (plan, layouts) = await heavy.Run(body.Length + (8L * stored?.Graph.EdgeCount ?? 0), () =>
        {
            var checkedPlan = SessionPlan.From(spec, stored, limits, claim.CreatedAt);
            return (checkedPlan, CohortLayout.Slice(checkedPlan.Graph));
        });

        var definition = SessionDefinition.From(plan, claim.Id, tenant, limits, clock.GetUtcNow());
        var id = await grains.Session(claim.Id).Begin(definition, claim with { StoredBytes = plan.StoredBytes });
        await FanOut.ForEach(layouts.Length, CohortsAtOnce, number => grains.Cohort(id, number).LayOut(layouts[number]));
        await grains.Session(id).Open();
        return await profiles.Get(id);
    }
}
