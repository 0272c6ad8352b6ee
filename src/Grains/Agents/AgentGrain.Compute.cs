using System.Security.Cryptography;
using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Protocol;
using BlindMean.Protocol.Consensus;
using BlindMean.Protocol.Masking;

namespace BlindMean.Grains.Agents;

/// <summary>The paper's two phases: masking, which is durable, and consensus, which starts afresh after any loss.</summary>
internal sealed partial class AgentGrain
{
    private const int NeighboursAtOnce = 16;

    private Task<byte[]>? _masking;
    private ConsensusRun? _run;

    /// <summary>The neighbours' shares by link, until the masked value is stored. Any that a restart loses are asked for again.</summary>
    private byte[]?[]? _received;

    public async Task<byte[]> Exchange(int neighbour, byte[] share)
    {
        var (seat, own) = await OwnShares();
        var link = seat.LinkTo(neighbour);
        if (_masking is not { IsCompletedSuccessfully: true } && _seat is not null)
        {
            (_received ??= new byte[seat.Neighbours.Length][])[link] = share;
        }

        return Share.At(_profile.Lanes.Ring, own.Shares, link).Bytes.ToArray();
    }

    public async Task<Run?> Prepare(int epoch, bool included)
    {
        if (_masking is null or { IsCompleted: true, IsCompletedSuccessfully: false })
        {
            _masking = StoreMasked(included, firstAttempt: epoch == 1);
        }

        var masking = _masking;
        if (!await masking.EndsWithin(_services.Timing.Patience, _services.Clock))
        {
            return null;
        }

        _received = null;
        var seat = _seat is { HasEnded: false } live ? live : throw Refusals.SessionEnded();
        if (_run is null || _run.Id.Epoch < epoch)
        {
            StopRun();
            DelayDeactivation(Timing.UntilTheEnd);
            var lanes = _profile.Lanes;
            var place = new ConsensusSeat(
                _index,
                _profile.Seats,
                seat.Neighbours,
                seat.Parent,
                seat.Children,
                lanes.Ring,
                lanes.SumBits,
                RandomNumberGenerator.GetInt32(int.MaxValue));
            _run = new ConsensusRun(
                Run.New(epoch), place, Algorithms.Create(_profile.Definition.Consensus, place, await masking), _profile, _services);
        }

        return _run.Id;
    }

    public async Task<bool> Start(Run run)
    {
        await (_run is null ? Task.CompletedTask : _profile.Throttle.Room());
        return _run?.Id == run && _run.Start();
    }

    public Task<bool> Deliver(Parcel parcel) => Task.FromResult(_run?.Id.Epoch == parcel.Epoch && _run.Receive(parcel));

    public Task<RunReport> Watch(Run run, TimeSpan wait) => _run?.Id == run ? _run.Watch(wait) : Task.FromResult(RunReport.OfLost);

    private void StopRun()
    {
        _run?.Abandon();
        _run = null;
    }

    /// <summary>The stored shares. An agent that never submitted draws and stores them now; nothing draws them twice.</summary>
    private async ValueTask<(Seat, Contribution)> OwnShares()
    {
        if (_seat is { HasEnded: false } known && await _contribution.Read() is { } ready)
        {
            return (known, ready);
        }

        using var locked = await _lock.Enter();
        var seat = await TakeLiveSeat();
        if (await _contribution.Read() is not { } own)
        {
            own = new Contribution { Shares = Share.Draw(_profile.Lanes.Ring, seat.Neighbours.Length) };
            await _contribution.Write(own);
        }

        return (seat, own);
    }

    private async Task<byte[]> StoreMasked(bool included, bool firstAttempt)
    {
        using (await _lock.Enter())
        {
            await TakeLiveSeat();
        }

        // Masking again gives the same value, so a hosted agent's first attempt need not look for a stored one.
        if ((_profile.IsSealed || !firstAttempt) && await _remainder.Read() is { } stored)
        {
            return stored.Masked;
        }

        if (_profile.IsSealed && !included)
        {
            return _profile.Lanes.Ring.Zero();
        }

        var masked = _profile.IsSealed ? await Uploaded() : await MaskWithNeighbours(included);
        using var locked = await _lock.Enter();
        await TakeLiveSeat();
        _remainder.PresumeAbsent();
        await _remainder.Write(new Remainder((await _contribution.Read())!.Stub, masked));
        return masked;
    }

    /// <summary>
    /// A participant who went through helpers sent its masked value with its shares. Any other device's was stored as it came.
    /// </summary>
    private async Task<byte[]> Uploaded()
    {
        using var locked = await _lock.Enter();
        var seat = await TakeLiveSeat();
        return _profile.RoleOf(_index) == Role.Participant && await _contribution.Read() is { Value.Length: > 0 } own
            ? own.Value
            : throw Refusals.InputLost(seat.Name);
    }

    private async Task<byte[]> MaskWithNeighbours(bool included)
    {
        var (seat, own) = await OwnShares();
        var (ring, links) = (_profile.Lanes.Ring, seat.Neighbours.Length);
        var (mask, received) = (new Mask(ring), _received ??= new byte[links][]);

        // Higher neighbours first. Meanwhile the lower ones that are masking too will call, so an edge seldom costs two calls.
        var lower = ~Array.BinarySearch(seat.Neighbours, _index);
        await FanOut.ForEach(links - lower, NeighboursAtOnce, at => Settle(lower + at));
        await FanOut.ForEach(lower, NeighboursAtOnce, Settle);
        if (included && own.Value.Length == 0)
        {
            throw Refusals.InputLost(seat.Name);
        }

        return mask.Apply(included ? own.Value : []);

        async Task Settle(int link)
        {
            var sent = Share.At(ring, own.Shares, link);
            var got = received[link] ?? await GrainFactory.Agent(_session, seat.Neighbours[link]).Exchange(_index, sent.Bytes.ToArray());
            mask.AddReceived(new Share(got));
            mask.SubtractSent(sent);
        }
    }
}
