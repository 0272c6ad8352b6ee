using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>Takes one schedule from creation to deletion. It waits by looking at the store, so nobody polls the session.</summary>
internal sealed class Trial(World world, FaultyReminders reminders, IGrainFactory grains, CancellationToken givenUp)
{
    private readonly Callers _callers = new(world, grains, givenUp);
    private readonly Schedule _schedule = world.Schedule;
    private string _awaited = "the creation";

    private ISessionGrain Session => grains.Session(world.Session);

    private ITenantGrain Tenant => grains.Tenant(world.Tenant);

    /// <returns>What went wrong, or null.</returns>
    public Task<string> Run() => Run(Play);

    /// <summary>For a story of the caller's own, in this trial's world.</summary>
    public async Task<string> Run(Func<Task> play)
    {
        try
        {
            await play().WaitAsync(givenUp);
        }
        catch (Exception exception)
        {
            world.Audit.Violations.Enqueue(exception switch
            {
                OperationCanceledException => $"Gave up waiting for {_awaited}, in {world.Status?.State} {world.Status?.Round} "
                    + $"at epoch {world.Status?.Epoch}, "
                    + $"with {string.Join(", ", Stored().Take(12).Select(key => key[28..]))} stored.",
                Xunit.Sdk.XunitException => exception.Message,
                _ => exception.ToString(),
            });
        }

        return world.Audit.Violations.IsEmpty ? null : $"{_schedule}: {string.Join(' ', world.Audit.Violations.Distinct().Take(3))}\n"
            + $"  Faults: {string.Join("; ", world.Dice.History.Select(fault => $"{fault.Mishap} at {fault.Site}"))}";
    }

    /// <summary>From an open session to its checked end, or to its deletion midway.</summary>
    public async Task PlaySession()
    {
        var speaking = _callers.TakePart();
        await Close(speaking);
        await Until("the callers", () => speaking.IsCompleted);
        await speaking;

        // A session that expires must erase itself.
        if (_schedule.Closing != Closing.Deletion && _schedule.Spec.KeepSeconds is null)
        {
            await Until("the end", () => world.Status.HasEnded);
            await Until("the erasure of secrets", () => !Stored().Any(IsUnfinished));
            await world.Reach(Moment.AfterEnd);
            await CheckOutcome();
            await Until("late calls to leave no secret", () => !Stored().Any(IsUnfinished));
        }
    }

    public async Task Until(string what, Func<bool> condition)
    {
        _awaited = what;
        while (!condition() && world.Audit.Violations.IsEmpty)
        {
            await Task.Delay(10, givenUp);
        }

        Assert.True(world.Audit.Violations.IsEmpty, $"That was while waiting for {what}.");
    }

    private async Task Play()
    {
        await _callers.Retry(() => Tenant.Create("simulated", new StoredKey("first", [], DateTimeOffset.UtcNow)));
        world.Dice.IsArmed = true;
        world.Session = await _callers.Create();

        await PlaySession();
        if (_schedule.Closing != Closing.Deletion)
        {
            await Erase(Session.Delete);
        }

        await Until("the session's erasure", () => !Stored().Any(key => key.StartsWith(world.Session, StringComparison.Ordinal)));
        await world.Reach(Moment.AfterDeletion);

        // A creation that was cut short erases itself once it is old enough.
        world.Shift += TimeSpan.FromHours(1);
        await Until(
            "late calls to leave no record",
            () => Stored().All(key => key.StartsWith(world.Tenant, StringComparison.Ordinal)));
        Assert.False(
            await _callers.Retry(() => Tenant.Owns(Holding.Session, world.Session)),
            "The ledger keeps the deleted session.");
        await Erase(Tenant.Delete);
        await world.Reach(Moment.AfterDeletion);
        await Until("the tenant's erasure", () => !Stored().Any());
    }

    private async Task Close(Task speaking)
    {
        if (_schedule.Closing == Closing.Deletion)
        {
            var due = world.Calls + _schedule.CallsBeforeDeletion;
            bool IsIdle() => world.Status.HasEnded || (
                _callers.Answers.Count == _schedule.Speakers.Length && world.Status.Roster is null);
            await Until("the time to delete", () => world.Calls >= due || IsIdle());
            await Erase(Session.Delete);
        }
        else if (_schedule.Closing != Closing.Full)
        {
            await Until(
                "the time to close", () => _callers.Answers.Count >= _schedule.AnswersBeforeClosing || speaking.IsCompleted);
            if (_schedule.Closing == Closing.Deadline || !await RequestClose())
            {
                world.Shift += Schedule.CollectingTime;
            }
        }
    }

    /// <returns>False if too few inputs will ever come.</returns>
    private async Task<bool> RequestClose()
    {
        while (true)
        {
            var answered = _callers.Answers.Count;
            try
            {
                await _callers.Retry(Session.Close);
                return true;
            }
            catch (RefusedException refusal) when (refusal.Code == "too-few-inputs")
            {
                if (answered == _schedule.Speakers.Length)
                {
                    return false;
                }

                await Until("another input", () => _callers.Answers.Count > answered);
            }
        }
    }

    private async Task CheckOutcome()
    {
        var (status, ring) = (world.Status, world.Plan.Lanes.Ring);
        Assert.True(status.DataKey is null, "The data key outlived the session.");
        if (status.State == SessionState.Failed)
        {
            var acknowledged = _callers.Answers.Values.Count(answer => answer == true);
            var staying = _callers.Answers.Count(answer => answer.Value == true && !_schedule.Dropouts.ContainsKey(answer.Key));
            Assert.True(
                (status.Failure.Code == "too-few-inputs" && acknowledged < world.Plan.MinAgents)
                    || (status.Failure.Code == "too-many-dropouts" && staying < world.Plan.MinAgents),
                $"It failed with {status.Failure.Code} after {acknowledged} acknowledged inputs.");
            return;
        }

        var counts = _schedule.Speakers.Zip(world.TimesCounted(status.Total), (agent, times) => (Agent: agent, Times: times)).ToList();
        foreach (var (agent, times) in counts)
        {
            var answer = _callers.Answers.GetValueOrDefault(agent);
            var told = answer switch { true => "acknowledged", false => "refused", null => "not answered" };
            Assert.True(
                answer is { } counted ? times == (counted ? 1u : 0u) : times <= 1,
                $"{Schedule.NameOf(agent)} was {told}, and counts {times} times.");
        }

        Assert.Equal(counts.Count(count => count.Times == 1), status.Included);
        var sum = ring.Zero();
        var transcript = await new FanOut(new Pacer(TimeProvider.System)).Map(
            world.Plan.Graph.Names.Count, 16, agent => _callers.Retry(grains.Agent(world.Session, agent).ReadMasked));
        transcript.Where(masked => masked.Length > 0).ToList().ForEach(masked => ring.Add(sum, masked));

        // Gossip and linear iteration keep only the sum bits, and noise below zero sets those above.
        UInt128 LowBits(int lane) => ring.Read(sum, lane) & ((UInt128.One << world.Plan.Lanes.SumBits.Span[lane]) - 1);
        Assert.True(
            sum.SequenceEqual(status.Total) || (_schedule.Spec.Noise is not null
                && Enumerable.Range(0, ring.LaneCount).All(lane => LowBits(lane) == ring.Read(status.Total, lane))),
            "The transcript does not add up to the total.");
    }

    /// <summary>One acknowledged request must be enough.</summary>
    private async Task Erase(Func<Task<bool>> delete)
    {
        _awaited = "a deletion to be acknowledged";
        await _callers.Retry(delete);
    }

    private bool IsUnfinished(string key) => key.EndsWith("/contribution", StringComparison.Ordinal) || key == $"{world.Session}/reminder";

    private IEnumerable<string> Stored() => world.Records.Keys().Concat(reminders.Of(world));
}
