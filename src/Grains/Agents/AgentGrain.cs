using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Duplicates;
using BlindMean.Grains.Memory;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Forms;
using Orleans.Concurrency;

namespace BlindMean.Grains.Agents;

/// <summary>
/// An agent: the only grain that ever holds its input and its mask. It hands each call to the part whose job it is. Parts are
/// made on first use, since a silo can hold hundreds of thousands of agents.
/// </summary>
[GrainType(Ids.AgentKind), Reentrant, BlockPlacement]
internal sealed class AgentGrain : StoredGrain, IAgentGrain
{
    private readonly AgentStore _store;
    private HostedMasking? _hosted;
    private Mailbox? _mailbox;
    private ServiceHelper? _helper;
    private ConsensusHost? _consensus;

    /// <summary>What this agent counts for among the silo's idle ones.</summary>
    private long _idleBytes;

    public AgentGrain(GrainServices services) => _store = new AgentStore(this, services);

    private HostedMasking Hosted => _hosted ??= new HostedMasking(_store);

    private Mailbox Mailbox => _mailbox ??= new Mailbox(_store);

    private ConsensusHost Consensus => _consensus ??= new ConsensusHost(_store);

    public async Task<SubmissionOutcome> Submit(Submission submission)
    {
        var outcome = await Intake.Submit(_store, await Masking(), submission);
        LeaveIfCrowded();
        return outcome;
    }

    public Task<byte[]> Exchange(int neighbour, byte[] share) => Hosted.Exchange(neighbour, share);

    public Task PutKey(byte[] publicKey, string? idempotencyKey) => Mailbox.PutKey(publicKey, idempotencyKey);

    public Task PutShares(byte[][] shares) => Mailbox.PutShares(shares);

    public Task PutReview(int[] undecryptable) => Mailbox.PutReview(undecryptable);

    public Task PutMasked(byte[] masked) => Mailbox.PutMasked(new(masked));

    public Task<int[]> Neighbours() => Mailbox.Neighbourhood.Neighbours();

    public Task<AgentKey[]> CollectKeys() => Mailbox.Neighbourhood.CollectKeys();

    public Task<Page<IncomingShare>> CollectShares(int after, int limit) => Mailbox.Neighbourhood.CollectShares(after, limit);

    public async Task<Envelope> EnvelopeFor(int neighbour)
    {
        var envelope = await Mailbox.EnvelopeFor(neighbour);
        if (!_store.Profile.Form.NeedsParticipantsAfterClose && _store.Index < _store.Profile.Definition.Participants)
        {
            LeaveIfCrowded();
        }

        return envelope;
    }

    public Task<int[]> ReadReview() => Mailbox.ReadReview();

    public Task PutPieces(byte[][] pieces) => Mailbox.Recovery.PutPieces(pieces);

    public Task<byte[]> PieceFor(int neighbour) => Mailbox.Recovery.PieceFor(neighbour);

    public Task<byte[][]> OpenEdge(int survivor) => Mailbox.Recovery.OpenEdge(survivor);

    public Task<bool> PlayHelper(RoundName round) => (_helper ??= new ServiceHelper(_store)).Play(round);

    public async Task<Run?> Prepare(int epoch, bool included)
    {
        StopIdling();
        var run = await Consensus.Prepare(await Masking(), epoch, included);
        if (run is not null)
        {
            // Every edge has traded its shares by now. A neighbour that has lost one gets it from the store.
            _hosted = null;
            DelayDeactivation(Timing.UntilTheEnd);
        }

        return run;
    }

    public Task<bool> Start(Run run) => Consensus.Start(run);

    public Task<bool> Deliver(Parcel parcel) => Task.FromResult(Consensus.Deliver(parcel));

    public Task<RunReport> Watch(Run run, TimeSpan wait) => Consensus.Watch(run, wait);

    public async Task<byte[]> ReadMasked()
    {
        await _store.FindProfile();
        var masked = (await _store.Masked.Read())?.Value.Element ?? [];
        if (_store.Place is null)
        {
            DeactivateOnIdle();
        }

        return masked;
    }

    public async Task End(Ending ending, int inputBytes)
    {
        _store.InputBytes = Math.Max(_store.InputBytes, inputBytes);
        using var locked = await _store.Lock.Enter();
        _consensus?.Stop();
        _hosted = null;
        await _store.Erase(ending);
        DeactivateOnIdle();
    }

    public async Task Blank(int[] lanes)
    {
        using var locked = await _store.Lock.Enter();
        await _store.Blank(lanes);
        DeactivateOnIdle();
    }

    public override IEnumerable<IDurable> RecordsInMemory(bool all) => [_store.Contribution, _store.Masked];

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _consensus?.Stop();
        StopIdling();
        _store.Contribution.Forget();
        _store.Masked.Forget();
        return _store.Lock.Shut();
    }

    /// <summary>Only for an agent that waits for no other: calls to one that is leaving are held until its own have ended.</summary>
    private void LeaveIfCrowded()
    {
        if (_consensus is not null || _idleBytes > 0)
        {
            return;
        }

        var bytes = SessionSize.OfAnIdleAgent(_store.InputBytes);
        if (_store.Services.Memory.TryAddIdle(bytes))
        {
            _idleBytes = bytes;
            StayForTheOthers();
        }
        else
        {
            DeactivateOnIdle();
        }
    }

    /// <summary>In a huge session the others take minutes to answer, and leaving meanwhile would double this agent's cost.</summary>
    private void StayForTheOthers()
    {
        if (TimeSpan.FromMilliseconds(_store.Profile.Definition.NodeCount) is var wait && wait > IdleMemory.GrainLifetime)
        {
            DelayDeactivation(wait);
        }
    }

    private void StopIdling()
    {
        _store.Services.Memory.RemoveIdle(_idleBytes);
        _idleBytes = 0;
    }

    private async ValueTask<IMasking> Masking() => (await _store.LoadProfile()).Form.IsSealed ? Mailbox : Hosted;
}
