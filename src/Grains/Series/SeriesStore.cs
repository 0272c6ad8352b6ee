using BlindMean.Grains.Duplicates;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;

namespace BlindMean.Grains.Series;

/// <summary>A series' records, its lock and its reminder, which the parts of its grain share.</summary>
internal sealed class SeriesStore
{
    /// <summary>The tenant hears of growth in steps of this size, and not of every row.</summary>
    private const int ChargedAtOnce = 4096;

    private readonly Grain _grain;
    private readonly SeriesProfiles _profiles;
    private readonly Durable<SeriesState> _state;
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private SeriesProfile? _profile;
    private bool _isFenced;
    private long _charged;

    public SeriesStore(StoredGrain grain, GrainServices services, SeriesProfiles profiles)
    {
        (_grain, Services, _profiles, Id) = (grain, services, profiles, grain.GetPrimaryKeyString());
        _state = services.Record(grain, SeriesState.Format);
        Definition = services.Record(grain, SeriesDefinition.Format);
        Alarm = new Alarm(grain, services);
        Rows = new RowPages(grain, services);
        Results = new Attachments(grain, services, "result");
        Rosters = new Attachments(grain, services, "roster");
        Kept = new KeptSessions(grain, services);
    }

    public string Id { get; }

    public GrainServices Services { get; }

    /// <summary>Held for every write, and for reading <see cref="Rows"/> and <see cref="Kept"/>. A session may wait for it.</summary>
    public GrainLock Lock { get; } = new();

    public Durable<SeriesDefinition> Definition { get; }

    public Alarm Alarm { get; }

    public RowPages Rows { get; }

    public Attachments Results { get; }

    public Attachments Rosters { get; }

    public KeptSessions Kept { get; }

    /// <summary>Whoever changes another record writes the state after it.</summary>
    public IDurable[] Records => [_state, Definition];

    /// <summary>Ends at the next write of the state.</summary>
    public Task Changed => _changed.Task;

    public DateTimeOffset Now => Services.Clock.GetUtcNow();

    /// <summary>From the grain's own record: a call to itself would stall while it is being deactivated.</summary>
    public async ValueTask<SeriesProfile> Profile() =>
        _profile ??= new SeriesProfile(Id, await Definition.Read() ?? throw Refusals.NotFound("series"));

    public ValueTask<GraphProfile> GraphProfile(int version) => _profiles.Graph(Id, version, () => ReadGraph(version));

    public async Task<SeriesGraph> ReadGraph(int version) => await Graph(version).Read() ?? throw Refusals.NotFound("series");

    /// <summary>Opened for each use, because it can be tens of megabytes.</summary>
    public Durable<SeriesGraph> Graph(int version) => Services.Record(_grain, SeriesGraph.Format(version));

    /// <summary>Null before the series opens, and once it is erased.</summary>
    public ValueTask<SeriesState?> StoredState() => _state.Read();

    /// <summary>Null unless the series is open for business.</summary>
    public async Task<SeriesState?> FindState() => await _state.Read() is { IsDeleted: false } state ? state : null;

    public async Task<SeriesState> State() => await FindState() ?? throw Refusals.NotFound("series");

    public async Task Write(SeriesState state)
    {
        _isFenced = false;
        await _state.Write(state);
        _isFenced = true;
        _changed.SetResult();
        _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    /// <summary>
    /// A write that timed out, here or in an earlier activation, could still land. Another write either fences it off or finds it.
    /// Call it before replacing a record that such a write would refer to, and before letting the alarm sleep.
    /// </summary>
    public Task FenceLateWrites(SeriesState state) => _isFenced ? Task.CompletedTask : Write(state);

    public Task ClearState() => _state.Clear();

    public async Task MarkDeleted()
    {
        await Write((await _state.Read() ?? new SeriesState { Graph = 1 }) with { IsDeleted = true });
        _profiles.Forget(Id);
    }

    /// <summary>Has the series' own records count against its tenant's quota. Its sessions count by themselves.</summary>
    /// <exception cref="RefusedException"><c>quota-exceeded</c>.</exception>
    public async Task Charge(long storedBytes)
    {
        var bytes = (storedBytes + ChargedAtOnce - 1) / ChargedAtOnce * ChargedAtOnce;
        if (bytes != _charged)
        {
            _charged = 0;
            await Services.Grains.Tenant((await Profile()).Definition.Tenant).Resize(Id, bytes);
            _charged = bytes;
        }
    }
}
