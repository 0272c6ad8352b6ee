using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Series;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using BlindMean.Protocol.Series;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>
/// Takes a series from creation to deletion. Its sessions overlap, and each is an ordinary <see cref="Trial"/> in a world of its own.
/// </summary>
internal sealed class SeriesTrial(World world, Worlds worlds, IGrainFactory grains, CancellationToken givenUp)
{
    private static readonly TimeSpan Keep = TimeSpan.FromDays(30);

    private readonly Callers _callers = new(world, grains, givenUp);
    private readonly Trial _trial = new(world, worlds.Reminders, grains, givenUp);
    private readonly Dictionary<int, World> _sessions = [];
    private string _id;

    /// <summary>A repeated key opens a new session once its own is deleted, so those schedules go by periods.</summary>
    private bool IsScheduled => world.Schedule.Seed % 2 == 0 || world.Schedule.Closing == Closing.Deletion;

    /// <summary>With a schedule, the last lies on another page of rows.</summary>
    private int[] Numbers => IsScheduled ? [1, 2, 70] : [1, 2, 3];

    private ISeriesGrain Series => grains.Series(_id);

    public IEnumerable<World> Worlds => _sessions.Values.Prepend(world);

    /// <returns>What went wrong, or null.</returns>
    public async Task<string> Run()
    {
        var failure = await _trial.Run(Play);
        var leftovers = _sessions.Where(session => Stored(session.Value).Any()).Select(session =>
            $"\n  Session {session.Key} has {string.Join(", ", Stored(session.Value).Take(6).Select(key => key[32..]))} stored, after: "
            + string.Join("; ", session.Value.Dice.History.Select(fault => $"{fault.Mishap} at {fault.Site}")));
        return failure is null ? null : failure + string.Concat(leftovers);
    }

    private static SeriesSpec SpecOfASeries(SessionSpec session) =>
        JsonSerializer.SerializeToElement(session, WireJson.Options).Deserialize<SeriesSpec>(WireJson.Options);

    private async Task Play()
    {
        await _callers.Retry(() => grains.Tenant(world.Tenant).Create("simulated", new StoredKey("first", [], DateTimeOffset.UtcNow)));
        world.Dice.IsArmed = true;
        _id = await Create();

        // A call that is replayed after its key is forgotten opens a further session.
        foreach (var number in Numbers.Union(Enumerable.Range(4, 12)))
        {
            _sessions[number] = worlds.AddSession(world.Schedule, number, SessionIds.Of(_id, number));
            _sessions[number].Dice.IsArmed = true;
        }

        var opened = await Task.WhenAll(Numbers.Select(Open));
        Assert.Equal(Numbers, opened.Order());
        var otherGraph = SeriesPlan.OnGraph(Spec(), null, new GraphSpec { Agents = ["u", "v", "w", "x", "y", "z"] }, null, Limits.Default);
        await Task.WhenAll(
        [
            _callers.Retry(
                () => Series.ChangeGraph(SeriesGraph.From(otherGraph, _id, world.Tenant, Limits.Default, DateTimeOffset.UtcNow))),
            .. Numbers.Select(PlaySession),
        ]);

        await _trial.Until("a row for each session", () => StoredState().Ended == Numbers.Length);
        await world.Reach(Moment.AfterEnd);
        Assert.Equal((Numbers.Length, 2), (StoredState().Opened, StoredState().Graph));
        await CheckRows();
        if (world.Schedule.Seed % 3 > 0)
        {
            await Expire();
            await CheckRows();
        }

        await Erase();
    }

    private SeriesSpec Spec() => SpecOfASeries(world.Schedule.Spec) with
    {
        KeepSeconds = (long)Keep.TotalSeconds,
        Schedule = IsScheduled ? new() { Start = DateTimeOffset.UtcNow.AddHours(-2), EverySeconds = 60, GraceSeconds = 12 * 3600 } : null,
    };

    /// <summary>Every attempt goes under one Idempotency-Key.</summary>
    private Task<string> Create()
    {
        var attempts = 0;
        return _callers.Retry(async () =>
        {
            var (id, now) = (world.IdOf(++attempts), DateTimeOffset.UtcNow);
            var claim = new LedgerEntry(Holding.Series, id, now) { Series = id, KeyHash = "key", RequestHash = "request" };
            var definition = new SeriesDefinition { Tenant = world.Tenant, Spec = Spec(), CreatedAt = now };
            var admitted = await grains.Series(id).Begin(
                definition, SeriesGraph.From(world.Plan, id, world.Tenant, Limits.Default, now), claim);
            await grains.Series(admitted).Open();
            return admitted;
        });
    }

    /// <summary>Two callers race. One that gets a 503 after its session was admitted leaves the series to finish the creation.</summary>
    private async Task<int> Open(int wanted)
    {
        async Task<int> Ask()
        {
            if (!IsScheduled)
            {
                return await Series.OpenNext($"request {wanted}");
            }

            await Series.OpenPeriod(wanted);
            return wanted;
        }

        if (IsScheduled && wanted == Numbers[0])
        {
            await _callers.Retry(() => StoredState().UnfinishedWith(wanted) is null ? Ask() : Task.FromResult(wanted));
            await _trial.Until("the series to finish a creation", () => _sessions[wanted].Status is not null);

            // A write that landed late is in the store before its session knows, and the series is then still trying.
            while (await _callers.Retry(() => grains.Session(SessionIds.Of(_id, wanted)).Describe()) is null)
            {
                await Task.Delay(10, givenUp);
            }

            return wanted;
        }

        return Assert.Single((await Task.WhenAll(_callers.Retry(Ask), _callers.Retry(Ask))).Distinct());
    }

    private async Task PlaySession(int number)
    {
        var trial = new Trial(_sessions[number], worlds.Reminders, grains, givenUp);
        if (await trial.Run(trial.PlaySession) is { } failure)
        {
            world.Audit.Violations.Enqueue($"In session {number}: {failure}");
        }
    }

    private async Task CheckRows()
    {
        var rows = (await _callers.Retry(() => Series.ReadRows(1, Numbers[^1]))).Rows;
        Assert.Equal(Numbers, rows.Select(row => row.Number));
        SeriesRow earlier = null;
        foreach (var row in rows.Where(row => row.Failure?.Code != "session-deleted" || world.Schedule.Closing != Closing.Deletion))
        {
            var status = _sessions[row.Number].Status;
            Assert.Equal((status.State, status.Failure), (row.State, row.Failure));
            if (row.Result is null)
            {
                continue;
            }

            var sums = JsonSerializer.Deserialize<SessionResult>(row.Result.Inline, WireJson.Options).Fields["hot"].Sum.Vector;
            Assert.Equal(
                world.Schedule.Speakers.Select(agent => status.Roster.Has(agent) ? 1 : 0),
                sums.Select(sum => (int)Math.Round((double)sum)));
            var before = _sessions[(earlier ?? row).Number].Status.Roster;
            var changed = world.Schedule.Speakers.Count(agent => before.Has(agent) != status.Roster.Has(agent));
            Assert.Equal(
                changed > 0 && changed < world.Plan.Lanes.Release.FewestToSubtract ? new RosterChange(earlier.Number, changed) : null,
                row.Change);
            earlier = row;
        }
    }

    /// <summary>A reminder goes by the real date, so this ticks the series' one by hand, if it has one.</summary>
    private async Task Expire()
    {
        world.Shift = Worlds.Max(any => any.Shift) + Keep + TimeSpan.FromHours(1);
        await _trial.Until("the sessions to expire", () =>
        {
            if (worlds.Reminders.Of(world).Contains($"{_id}/reminder"))
            {
                Series.AsReference<IRemindable>().ReceiveReminder("unfinished", default).Ignore();
            }

            return StoredState().Expired >= Numbers.Length;
        });
        await Task.WhenAll(Numbers.Select(number => _sessions[number].Reach(Moment.AfterDeletion)));
        await _trial.Until("late calls to revive no session", () => !Numbers.Any(number => Stored(_sessions[number]).Any()));
    }

    private async Task Erase()
    {
        // A creation that was cut short erases itself once it is old enough.
        world.Shift += TimeSpan.FromHours(1);
        if (world.Schedule.Seed % 5 > 0)
        {
            await _callers.Retry(Series.Delete);
            await _trial.Until(
                "the series' erasure",
                () => Worlds.SelectMany(Stored).All(key => key.StartsWith(world.Tenant, StringComparison.Ordinal)));
            Assert.False(await _callers.Retry(() => grains.Tenant(world.Tenant).Owns(Holding.Series, _id)), "The ledger keeps the series.");
        }

        await _callers.Retry(grains.Tenant(world.Tenant).Delete);
        await _trial.Until("the tenant's erasure", () => !Worlds.SelectMany(Stored).Any());
        await Task.WhenAll(Worlds.Select(any => any.Reach(Moment.AfterDeletion)));
        await _trial.Until("late calls to leave no record", () => !Worlds.SelectMany(Stored).Any());
    }

    private SeriesState StoredState() => SeriesState.Format.Decode(world.Records.Read($"{_id}/series/state").Data);

    private IEnumerable<string> Stored(World any) => any.Records.Keys().Concat(worlds.Reminders.Of(any));
}
