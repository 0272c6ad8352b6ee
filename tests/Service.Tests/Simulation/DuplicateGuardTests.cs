using BlindMean.Grains;
using BlindMean.Grains.Duplicates;
using BlindMean.Grains.Storage;
using BlindMean.Grains.Tenants;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>The guard as a silo installs it. The silo's own start is the change of the cluster.</summary>
public sealed class DuplicateGuardTests
{
    [Fact]
    public async Task A_key_that_another_activation_revoked_stops_working()
    {
        await using var service = await InProcessService.Start(host => host.Services.AddDuplicateGuard(), "Timing:SettlingTime=00:10:00");
        var (id, key) = (Ids.New(), new StoredKey("first", [1, 2, 3], DateTimeOffset.UtcNow));
        var tenant = service.Services.GetRequiredService<IGrainFactory>().Tenant(id);
        await tenant.Create("doubled", key);
        Assert.NotNull(await tenant.GrantOf(key.Hash));

        var store = service.Services.GetRequiredService<IGrainStorage>();
        var other = new Durable<TenantRecord>(store, tenant, TenantRecord.Format);
        await other.Write(await other.Read() with { Keys = [] });

        await Assert.ThrowsAsync<StoreUnavailableException>(() => tenant.GrantOf(key.Hash));
        Assert.Null(await tenant.GrantOf(key.Hash));
    }
}
