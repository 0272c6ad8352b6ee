using System.Collections.Concurrent;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Storage;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Forms.Peers;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>
/// A schedule's users. They make the grain calls that the API would make for them, and repeat whatever would have been a 503.
/// </summary>
internal sealed class Callers(World world, IGrainFactory grains, CancellationToken givenUp)
{
    private int _creations;

    /// <summary>What each speaker was told: counted, refused, or, if it left after a 503, nothing.</summary>
    public ConcurrentDictionary<int, bool?> Answers { get; } = [];

    private RecoveringPeers Recovery => field ??= new RecoveringPeers(world, this, givenUp);

    private ISessionGrain Session => grains.Session(world.Session);

    public async Task<T> Retry<T>(Func<Task<T>> call)
    {
        while (true)
        {
            try
            {
                return await call();
            }
            catch (Exception exception) when (Outages.IsTransient(exception))
            {
                await Task.Delay(5, givenUp);
            }
        }
    }

    public Task Retry(Func<Task> call) => Retry(async () =>
    {
        await call();
        return true;
    });

    /// <summary>Every attempt goes under one Idempotency-Key.</summary>
    public Task<string> Create() => Retry(async () =>
    {
        var claim =
            new LedgerEntry(Holding.Session, world.IdOf(++_creations), DateTimeOffset.UtcNow) { KeyHash = "key", RequestHash = "request" };
        claim = claim with { KeepSeconds = world.Schedule.Spec.KeepSeconds };
        var creator = new SessionCreator(grains, new FanOut(new Pacer(TimeProvider.System)));
        var definition = SessionDefinition.From(world.Plan, claim.Id, world.Tenant, Limits.Default, claim.CreatedAt);
        return await creator.Recall(world.Tenant, claim) ?? await creator.Create(
            definition, CohortLayout.Slice(world.Plan.Graph), claim);
    });

    /// <summary>Plays every speaker, and the helper that is not the service.</summary>
    public Task TakePart() => Task.WhenAll(
    [
        Recovery.TimeOutTheDropouts(),
        .. world.Schedule.Speakers.Select((agent, lane) => UntilTurnedAway(() => Speak(agent, lane))),
        world.Schedule.Form == Setup.Helpers ? UntilTurnedAway(() => Help(world.Schedule.Agents + 1)) : Task.CompletedTask,
    ]);

    private async Task UntilTurnedAway(Func<Task> part)
    {
        try
        {
            await part();
        }
        catch (RefusedException refusal)
            when (refusal.Code == "session-failed" || world.Status.HasEnded || world.Schedule.Closing == Closing.Deletion)
        {
            // The session is over, and its outcome is checked against the answers given so far.
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // At once, since the others may wait for this one for ever.
            world.Audit.Violations.Enqueue(exception.ToString());
        }
    }

    private async Task Speak(int agent, int lane)
    {
        var (input, habits) = (world.Plan.Lanes.Ring.Zero(), world.Dice.For($"speaker {agent}"));
        world.Plan.Lanes.Ring.Write(input, lane, (UInt128)world.Plan.Lanes.Release.ScaleOf(lane));
        await Task.Delay(habits.Next(20), givenUp);
        if (world.Schedule.Form is Setup.Peers or Setup.Recovery)
        {
            await PlayPeer(agent, input);
            return;
        }

        var submission = world.Schedule.Form == Setup.Helpers ? await Upload(agent, input) : new Submission(input, false, null);
        submission = submission with { IdempotencyKey = habits.Next(2) == 0 ? "once" : null };
        async Task Submit() => Answers[agent] = (await Agent(agent).Submit(submission)).Admission != Admission.Closed;
        if (world.Schedule.Closing == Closing.Full || habits.Next(4) > 0)
        {
            await Retry(Submit);
        }
        else
        {
            await Submit().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Answers.TryAdd(agent, null);
        }
    }

    private async Task<Submission> Upload(int agent, byte[] input)
    {
        await Await(RoundName.Uploads);
        var helpers = await Retry(Agent(agent).CollectKeys);
        using var key = SealedKey.Generate();
        var upload = new HelperPanel(Agree(), helpers).Upload(agent, key, input);
        return new Submission(upload[^input.Length..], false, null)
        {
            PublicKey = key.Point,
            Shares = upload[key.Point.Length..^input.Length],
        };
    }

    private async Task PlayPeer(int agent, byte[] input)
    {
        using var key = SealedKey.Generate();
        try
        {
            await Retry(() => Agent(agent).PutKey(key.Point));
            Answers[agent] = true;
        }
        catch (RefusedException refusal) when (refusal.Code == "inputs-closed")
        {
            Answers[agent] = false;
            return;
        }

        var roster = new CheckedRoster(Agree(), await Await(RoundName.Shares));
        var keys = await Retry(Agent(agent).CollectKeys);
        if (world.Schedule.Form == Setup.Recovery)
        {
            using var recovery = new RecoveryExchange(
                roster, agent, key, keys, RecoveryExchange.Draw(roster.Agreement, keys.Length));
            await Recovery.Play(agent, input, roster, recovery);
            return;
        }

        var drawn = Share.Draw(world.Plan.Lanes.Ring, keys.Length);
        using var exchange = new PeerExchange(roster, agent, key, keys, drawn);
        byte[][] shares = [.. exchange.EncryptShares().Shares];
        await Retry(() => Agent(agent).PutShares(shares));
        await Await(RoundName.Masked);
        var incoming = await Retry(() => Agent(agent).CollectShares(-1, 100));

        // Each attempt is a device that has restarted, and has only what it stored.
        await Retry(() =>
        {
            using var stored = SealedKey.Import(key.Export());
            using var resumed = new PeerExchange(roster, agent, stored, keys, drawn);
            return Agent(agent).PutMasked(resumed.MaskInput(input, incoming.Items));
        });
    }

    private async Task Help(int helper)
    {
        using var key = SealedKey.Generate();
        await Retry(() => Agent(helper).PutKey(key.Point));
        await Await(RoundName.Review);
        var tally = new HelperTally(Agree(), helper, key);
        Assert.All((await Retry(() => Agent(helper).CollectShares(-1, 100))).Items, share => Assert.True(tally.TryAdd(share)));
        await Retry(() => Agent(helper).PutReview([]));
        var roster = await Await(RoundName.Masked);
        await Retry(() => Agent(helper).PutMasked(tally.Answer(roster)));
    }

    public async Task<Roster> Await(RoundName round)
    {
        RoundView view;
        do
        {
            givenUp.ThrowIfCancellationRequested();
            view = await Retry(() => Session.ReadRound(round, TimeSpan.FromSeconds(1)));
        }
        while (!world.Plan.Form.HasReached(view.Round, round));
        return view.Failure is null
            ? new Roster((round == RoundName.Shares ? view.RosterAtClose : view.Roster)?.Bitmap)
            : throw Refusals.SessionFailed(view.Failure);
    }

    private Agreement Agree() => new(world.Plan.TermsFor(world.Session));

    public IAgentGrain Agent(int index) => grains.Agent(world.Session, index);
}
