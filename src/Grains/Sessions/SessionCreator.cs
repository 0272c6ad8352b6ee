using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Tenants;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// Stores a checked session in three steps. Each is safe to repeat, so a second attempt under the same idempotency key
/// finishes what an interrupted one began.
/// </summary>
public sealed class SessionCreator(IGrainFactory grains, FanOut fanOut)
{
    private const int CohortsAtOnce = 8;

    /// <summary>The open session that the claim's idempotency key made before, if any.</summary>
    public async Task<string?> Recall(string tenant, LedgerEntry claim)
    {
        if (claim.KeyHash is null || await grains.Tenant(tenant).Recall(claim) is not { } earlier)
        {
            return null;
        }

        return await grains.Session(earlier).Describe() is null ? null : earlier;
    }

    /// <param name="layouts">From <see cref="CohortLayout.Slice"/>.</param>
    /// <returns>The claim's id, or the one that its idempotency key got first.</returns>
    public async Task<string> Create(SessionDefinition definition, CohortLayout[] layouts, LedgerEntry claim)
    {
        var id = await grains.Session(claim.Id).Begin(definition, claim);
        await fanOut.ForEach(layouts.Length, CohortsAtOnce, number => grains.Cohort(id, number).LayOut(layouts[number]));
        await grains.Session(id).Open();
        return id;
    }
}
