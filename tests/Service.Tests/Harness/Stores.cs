using System.Reflection;
using BlindMean.Service.Tests.Access;
using BlindMean.Service.Tests.Cluster;
using Xunit.Sdk;
using Xunit.v3;

[assembly: AssemblyFixture(typeof(BlindMean.Service.Tests.Harness.Stores))]

namespace BlindMean.Service.Tests.Harness;

public enum Store
{
    Sqlite,

    /// <summary>A cluster of two silos, with the API as its client.</summary>
    Azurite,
}

/// <summary>Runs a theory once on each store. Begin it with <c>await Stores.NewTenant(store)</c>.</summary>
public sealed class OnEachStoreAttribute : DataAttribute
{
    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(MethodInfo testMethod, DisposalTracker disposalTracker) =>
        new([.. Enum.GetValues<Store>().Select(store => new TheoryDataRow<Store>(store))]);

    public override bool SupportsDiscoveryEnumeration() => true;
}

/// <summary>One running service for each store, started on first use and shared by all tests, which keep apart as tenants do.</summary>
public sealed class Stores : IAsyncDisposable
{
    /// <summary>Webhooks lead to an <see cref="Inbox"/> on loopback.</summary>
    private static readonly string[] Settings =
    [
        "Webhooks:AllowPrivateAddresses=true", "Webhooks:FirstPause=00:00:00.3", "Webhooks:Timeout=00:05:00",
        .. IdentityProvider.Settings,
    ];

    private static readonly Lazy<Task<InProcessService>> Sqlite = new(() => InProcessService.Start(Settings));
    private static readonly Lazy<Task<InProcessCluster>> OnAzurite = new(() => InProcessCluster.Start(Settings));

    public static Task<InProcessCluster> Cluster => OnAzurite.Value;

    public static async Task<User> Admin(Store store = Store.Sqlite) => store switch
    {
        Store.Sqlite => (await Sqlite.Value).Admin,
        Store.Azurite => (await Cluster).Admin,
        _ => throw new ArgumentOutOfRangeException(nameof(store)),
    };

    public static async Task<User> NewTenant(Store store = Store.Sqlite) => await (await Admin(store)).NewTenant();

    public async ValueTask DisposeAsync()
    {
        await IdentityProvider.Stop();
        if (Sqlite.IsValueCreated)
        {
            await (await Sqlite.Value).DisposeAsync();
        }

        if (OnAzurite is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await Cluster).DisposeAsync();
        }
    }
}
