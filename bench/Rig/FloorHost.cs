using BlindMean.Hosting.Configuration;
using BlindMean.Hosting.Embedded;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Orleans.Storage;

namespace BlindMean.Bench.Rig;

/// <summary>
/// The least that any such service does: Kestrel, a new grain and one durable write, on the same silo and store. No key, no JSON,
/// no checks.
/// </summary>
internal static class FloorHost
{
    public const string Command = "serve-floor";

    public static async Task Run(string[] args)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
        builder.AddEmbeddedSilo(builder.AddSettings());
        var app = builder.Build();
        app.MapPut("/{id}", async (string id, HttpRequest request, IGrainFactory grains) =>
        {
            var body = new byte[request.ContentLength!.Value];
            await request.Body.ReadExactlyAsync(body);
            await grains.GetGrain<IFloorGrain>(id).Put(body);
        });
        await app.RunAsync();
    }

    /// <summary>The seconds that this many PUTs take, each to a grain that has not existed before.</summary>
    public static Task<double> TimePuts(this Server floor, int count, byte[] body)
    {
        var run = Guid.NewGuid().ToString("N");
        return floor.Time(
            () => Organiser.ForEach(count, Organiser.Connections, at => Organiser.Put(new Uri(floor.Url, $"/{run}.{at}"), run, body)));
    }
}

[Alias("floor")]
internal interface IFloorGrain : IGrainWithStringKey
{
    [Alias("put")]
    Task Put([Immutable] byte[] value);
}

/// <summary>Reads its state and then writes it, as every Orleans grain with persistent state does.</summary>
internal sealed class FloorGrain(IGrainStorage storage) : Grain, IFloorGrain
{
    public async Task Put(byte[] value)
    {
        var state = new GrainState<byte[]>([]);
        await storage.ReadStateAsync("value", this.GetGrainId(), state);
        state.State = value;
        await storage.WriteStateAsync("value", this.GetGrainId(), state);
    }
}
