using System.Runtime.CompilerServices;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Memory;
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
    SessionCohorts cohorts,
    DataKeys dataKeys,
    IFirstRelease firstRelease,
    FanOut fanOut,
    Pacer pacer,
    SiloMemory memory,
    TimeProvider clock,
    IOptions<Timing> timing,
    Telemetry telemetry,
    ILoggerFactory logs)
{
    private readonly ILogger _log = logs.CreateLogger("BlindMean.Grains");
    private readonly LoggedStorage _storage = new(storage, logs.CreateLogger("BlindMean.Store"), clock);
    private readonly ConditionalWeakTable<SessionProfile, ParcelPost> _posts = [];

    public IGrainFactory Grains => grains;

    public SessionProfiles Profiles => profiles;

    public SessionCohorts Cohorts => cohorts;

    public DataKeys DataKeys => dataKeys;

    public IFirstRelease FirstRelease => firstRelease;

    public FanOut FanOut => fanOut;

    public Pacer Pacer => pacer;

    public SiloMemory Memory => memory;

    public TimeProvider Clock => clock;

    public Timing Timing { get; } = timing.Value;

    public Telemetry Telemetry => telemetry;

    public Durable<T> Record<T>(Grain owner, IRecordFormat<T> format)
        where T : class => new(_storage, owner, format);

    /// <summary>The one that all of this session's agents in this silo share.</summary>
    public ParcelPost PostOf(SessionProfile session) => _posts.GetOrAdd(session, static (one, all) => new(one, all), this);

    /// <summary>Waits for slow work for as long as one grain call may. False means that it goes on.</summary>
    public Task<bool> WaitBriefly(Task work) => work.EndsWithin(Timing.Patience, clock);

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
