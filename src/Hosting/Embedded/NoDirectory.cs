using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.GrainDirectory;
using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Hosting;

namespace BlindMean.Hosting.Embedded;

/// <summary>
/// Orleans keeps a directory of which silo holds each grain, and consults it for every call. A silo that is alone has no use for
/// one: the answer is always "here", and the silo's own catalogue of activations already allows one for each grain.
/// </summary>
internal sealed class NoDirectory(ILocalSiloDetails silo) : IGrainDirectory, IGrainDirectoryCache
{
    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues => [];

    public static void ReplaceOrleansDirectory(ISiloBuilder silo)
    {
        silo.AddGrainDirectory(
            GrainDirectoryAttribute.DEFAULT_GRAIN_DIRECTORY,
            (services, _) => new NoDirectory(services.GetRequiredService<ILocalSiloDetails>()));
        silo.Configure<GrainDirectoryOptions>(grains => grains.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.Custom);
        silo.Services.AddSingleton<IGrainDirectoryCache, NoDirectory>();
    }

    public bool LookUp(GrainId key, out GrainAddress result, out int version)
    {
        (result, version) = (Here(key), int.MaxValue);
        return true;
    }

    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(Here(grainId));

    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

    public Task<GrainAddress?> Register(GrainAddress address, GrainAddress? previousAddress) => Register(address);

    public Task Unregister(GrainAddress address) => Task.CompletedTask;

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;

    public void AddOrUpdate(GrainAddress value, int version)
    {
    }

    public bool Remove(GrainId key) => false;

    public bool Remove(GrainAddress key) => false;

    public void Clear()
    {
    }

    private GrainAddress Here(GrainId grain) => new() { GrainId = grain, SiloAddress = silo.SiloAddress };
}
