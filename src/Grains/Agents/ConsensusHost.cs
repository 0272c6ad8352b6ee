using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;
using BlindMean.Protocol.Consensus;
using BlindMean.Protocol.Masking;

namespace BlindMean.Grains.Agents;

/// <summary>The paper's second phase: holds an agent's run of the newest epoch, and turns away calls meant for any other.</summary>
internal sealed class ConsensusHost(AgentStore store)
{
    private Task<MaskedValue>? _masking;
    private ConsensusRun? _run;

    /// <summary>Null means that masking is still under way.</summary>
    public async Task<Run?> Prepare(IMasking masking, int epoch, bool included)
    {
        if (_run?.Id.Epoch >= epoch)
        {
            return _run.Id;
        }

        var masked = Restart.IfFailed(ref _masking, () => masking.Mask(included, isFirstEpoch: epoch == 1));
        if (!await store.Services.WaitBriefly(masked))
        {
            return null;
        }

        var place = store.Place is { HasEnded: false } live ? live : throw Refusals.SessionEnded();
        if (_run is null || _run.Id.Epoch < epoch)
        {
            Stop();
            var profile = store.Profile;
            var node = new ConsensusNode(
                store.Index,
                profile.Definition.NodeCount,
                place.Neighbours,
                place.Parent,
                place.Children,
                profile.Lanes.Ring,
                profile.Lanes.SumBits,
                Random.Shared.Next());
            var machine = Algorithms.Create(profile.Definition.Consensus, node, (await masked).Element);
            _run = new ConsensusRun(Run.New(epoch), node, machine, store.Services.PostOf(profile));

            // A later epoch reads the stored value.
            _masking = null;
        }

        return _run.Id;
    }

    public async Task<bool> Start(Run run)
    {
        if (_run is not null)
        {
            await store.Services.PostOf(store.Profile).Room();
        }

        return _run?.Id == run && _run.Start();
    }

    public bool Deliver(Parcel parcel)
    {
        if (_run?.Id.Epoch != parcel.Epoch)
        {
            return false;
        }

        // All of a hub's neighbours can start before it does. Their long sums are safer on their own silos than together on this one.
        var isCrowded = _run.Early >= store.Services.Memory.InputsInAStep(store.Profile, otherwise: int.MaxValue);
        return isCrowded ? throw new StoreUnavailableException("The agent has not started yet.") : _run.Receive(parcel);
    }

    public Task<RunReport> Watch(Run run, TimeSpan wait) =>
        _run?.Id == run ? _run.Watch(wait, store.Services.Clock) : Task.FromResult(RunReport.OfLost);

    public void Stop()
    {
        _run?.Abandon();
        _run = null;
    }
}
