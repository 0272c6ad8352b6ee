using BlindMean.Contracts;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Memory;
using BlindMean.Grains.Monitoring;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Series;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Sessions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace BlindMean.Grains;

/// <summary>Marks a message that travels between processes as JSON, because it is made of the API's own shapes.</summary>
public interface IJsonMessage;

public static class Registration
{
    /// <summary>What a process needs to call the grains.</summary>
    public static IServiceCollection AddGrainCallers(this IServiceCollection services)
    {
        services.AddSerializer(serializer => serializer.AddJsonSerializer(
            TravelsAsJson, isCopyable: _ => false, json => json.Configure(codec => codec.SerializerOptions = VersionedMessages.Options)));
        services.AddSingleton<IGeneralizedCopier>(new SharedMessages(TravelsAsJson));
        services.AddMetrics().AddMemoryCache();
        services.TryAddSingleton(TimeProvider.System);
        services.TryAddSingleton<Telemetry>();
        services.TryAddSingleton<Pacer>();
        services.TryAddSingleton<FanOut>();
        services.TryAddSingleton<SessionProfiles>();
        services.TryAddSingleton<SessionCohorts>();
        services.TryAddSingleton<SessionCreator>();
        services.TryAddSingleton<SeriesProfiles>();
        return services;
    }

    /// <summary>What a silo needs to run them, besides a default grain storage, a reminder table and Data Protection.</summary>
    public static ISiloBuilder AddGrains(this ISiloBuilder silo)
    {
        silo.Services.AddGrainCallers().AddSingleton<GrainServices>().AddSingleton<SessionKeys>();
        silo.Services.AddSingleton<DataKeys>().TryAddSingleton<IFirstRelease, NoOtherSilos>();
        silo.Services.AddSingleton<Webhooks.WebhookSecrets>().AddSingleton<Webhooks.WebhookSender>();
        silo.Services.AddSingleton<SiloMemory>().TryAddSingleton(Heap.OfThisProcess(isShared: false));
        silo.Services.AddPlacementDirector<BlockPlacement, BlockPlacementDirector>();
        silo.Services.AddOptions<ReminderOptions>()
            .Configure<IOptions<Timing>>((reminders, timing) => reminders.MinimumReminderPeriod = timing.Value.ReminderPeriod);
        silo.Services.AddHostedService<IdleMemory>().Configure<GrainCollectionOptions>(collection =>
            (collection.CollectionAge, collection.CollectionQuantum) = (IdleMemory.GrainLifetime, IdleMemory.Tick));
        return silo;
    }

    private static bool TravelsAsJson(Type type) => !type.IsEnum && !type.IsArray
        && (type.Assembly == typeof(WireJson).Assembly || type.IsAssignableTo(typeof(IJsonMessage)) || type == typeof(Reissues));
}
