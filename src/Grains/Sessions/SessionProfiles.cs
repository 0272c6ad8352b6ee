using BlindMean.Protocol;
using Microsoft.Extensions.Caching.Memory;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// Keeps profiles in this process, so that an input does not involve the session grain. A profile never changes, but
/// its session may since have been deleted: the grains, not this cache, decide whether it still exists.
/// </summary>
public sealed class SessionProfiles(IGrainFactory grains, IMemoryCache cache)
{
    private static readonly MemoryCacheEntryOptions Lifetime = new() { SlidingExpiration = TimeSpan.FromMinutes(1) };

    public async ValueTask<SessionProfile?> Find(string id)
    {
        if (cache.TryGetValue(id, out SessionProfile? known))
        {
            return known;
        }

        if (!Ids.IsWellFormed(id) || await grains.Session(id).ReadDefinition() is not { } definition)
        {
            return null;
        }

        return cache.Get<SessionProfile>(id) ?? cache.Set(id, new SessionProfile(id, definition), Lifetime);
    }

    public async ValueTask<SessionProfile> Get(string id) => await Find(id) ?? throw Refusals.NotFound("session");

    public void Forget(string id) => cache.Remove(id);
}
