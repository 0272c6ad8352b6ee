using BlindMean.Grains.Monitoring;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Storage;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Storage;

namespace BlindMean.Grains;

/// <summary>What every grain of a silo needs, behind one reference: there can be hundreds of thousands of them.</summary>
internal sealed class GrainServices(
    IGrainStorage storage,
    IGrainFactory grains,
    SessionProfiles profiles,
    TimeProvider clock,
    IOptions<Timing> timing,
    Telemetry telemetry,
    ILoggerFactory logs)
{
    private readonly ILogger _log = logs.CreateLogger("BlindMean.Grains");

    public IGrainFactory Grains => grains;

    public SessionProfiles Profiles => profiles;

    public TimeProvider Clock => clock;

    public Timing Timing { get; } = timing.Value;

    public Telemetry Telemetry => telemetry;

    public Durable<T> Record<T>(IGrainBase owner, IRecordFormat<T> format)
        where T : class => new(storage, owner.GrainContext.GrainId, format);

    /// <summary>Notes a failure of work that will be tried again.</summary>
    public void NoteRetry(string work, string id, Exception exception)
    {
        telemetry.Retried(work);
        if (Outages.IsTransient(exception))
        {
            _log.Interrupted(work, id, exception.Message);
        }
        else
        {
            _log.Faulted(exception, work, id);
        }
    }

    public Task PauseAfter(int failures) => Task.Delay(Timing.Backoff(failures), clock);
}
