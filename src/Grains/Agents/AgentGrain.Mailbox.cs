using System.Globalization;
using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Grains.Agents;

/// <summary>The sealed rounds. Each write is stored first and marked in the cohort second, and a repeat only marks again.</summary>
internal sealed partial class AgentGrain
{
    private const int EnvelopesAtOnce = 64;

    private int[]? _neighboursOnRoster;

    public Task PutKey(byte[] publicKey, string? idempotencyKey) => Join(
        new Contribution { PublicKey = publicKey, Stub = ReceiptStub.For(idempotencyKey, rounded: false, this.GetPrimaryKeyString()) },
        mustMatch: true);

    public async Task PutShares(byte[][] shares)
    {
        var due = await IsDue(SealedRound.Shares);
        var (count, length) = ((await Neighbours()).Length, EncryptedShare.LengthIn(_profile.Lanes.Ring));
        if (shares.Length != count || shares.Any(share => share.Length != length))
        {
            throw new RefusedException(
                FaultCode.InvalidShares,
                "shares",
                $"This agent sends {count} shares of {length} bytes.",
                "Send one for each neighbour on the roster.");
        }

        if (due)
        {
            await Amend(own => own.Shares.Length > 0 ? null : own with { Shares = [.. shares.SelectMany(share => share)] });
        }
    }

    public async Task PutReview(int[] undecryptable)
    {
        if (await IsDue(SealedRound.Review))
        {
            await Amend(own => own.Undecryptable is not null ? null : own with { Undecryptable = undecryptable });
        }
    }

    public async Task PutMasked(byte[] masked)
    {
        if (!await IsDue(SealedRound.Masked))
        {
            return;
        }

        using (await _lock.Enter())
        {
            if (!(await TakeSeat()).HasEnded && await _remainder.Read() is null)
            {
                await _remainder.Write(new Remainder([], masked));
            }
        }

        await Cohort.Mark(Step.Masked, _index);
    }

    public async Task<int[]> Neighbours()
    {
        if (_neighboursOnRoster is not null)
        {
            return _neighboursOnRoster;
        }

        var seat = await Seated();
        if (!_profile.IsPeerGraph || (await GrainFactory.Session(_session).ReadRound()).Roster is not { } roster || !roster.Has(_index))
        {
            return seat.Neighbours;
        }

        if (!_profile.Definition.IsGenerated)
        {
            return _neighboursOnRoster = [.. seat.Neighbours.Where(roster.Has)];
        }

        int[] members = [.. roster.Members()];
        var ranks = GeneratedGraph.NeighboursOf(roster.CountBelow(_index), members.Length, _profile.Definition.Tolerate);
        return _neighboursOnRoster = Array.ConvertAll(ranks, rank => members[rank]);
    }

    public async Task<AgentKey[]> CollectKeys()
    {
        var neighbours = await Neighbours();
        var envelopes = await CollectFrom(neighbours);
        return [.. neighbours.Zip(envelopes, (neighbour, envelope) => new AgentKey(neighbour, PublicKeys.Format(envelope.PublicKey)))];
    }

    public async Task<Page<IncomingShare>> CollectShares(int after, int limit)
    {
        var neighbours = await Neighbours();
        var roster = (await GrainFactory.Session(_session).ReadRound()).Roster ?? throw Refusals.NotReady();
        int[] senders = [.. neighbours.Where(sender => sender > after && roster.Has(sender)).Take(limit + 1)];
        var page = senders[..Math.Min(limit, senders.Length)];
        var envelopes = await CollectFrom(page);
        var shares = page.Zip(envelopes, (from, sent) => new IncomingShare(from, PublicKeys.Format(sent.PublicKey), sent.Share));
        return new Page<IncomingShare>([.. shares], senders.Length > limit ? page[^1].ToString(CultureInfo.InvariantCulture) : null);
    }

    public async Task<Envelope> EnvelopeFor(int neighbour)
    {
        var own = await Joined();
        if (own.Shares.Length == 0)
        {
            return new Envelope(own.PublicKey, []);
        }

        var length = EncryptedShare.LengthIn(_profile.Lanes.Ring);
        var link = Array.BinarySearch(await Neighbours(), neighbour);
        return new Envelope(own.PublicKey, own.Shares.AsSpan(link * length, length).ToArray());
    }

    public async Task<int[]> ReadReview() => (await Joined()).Undecryptable ?? throw Refusals.NotReady();

    private Task<Envelope[]> CollectFrom(int[] senders) =>
        FanOut.Map(senders.Length, EnvelopesAtOnce, i => GrainFactory.Agent(_session, senders[i]).EnvelopeFor(_index));

    private async ValueTask<Seat> Seated()
    {
        using var locked = await _lock.Enter();
        return await TakeSeat();
    }

    private async ValueTask<Contribution> Joined()
    {
        using var locked = await _lock.Enter();
        await TakeLiveSeat();
        return await _contribution.Read() ?? throw Refusals.NotReady();
    }

    private async Task Join(Contribution first, bool mustMatch)
    {
        using (await _lock.Enter())
        {
            var seat = await TakeSeat();
            var stored = await _contribution.Read();
            if (stored is null && seat.IsOpen)
            {
                await _contribution.Write(first);
            }
            else if (mustMatch && stored is not null && !seat.HasEnded
                && !(stored.PublicKey.SequenceEqual(first.PublicKey) && stored.Stub.SequenceEqual(first.Stub)))
            {
                throw new RefusedException(
                    FaultCode.KeyConflict,
                    "publicKey",
                    "This agent has joined before, with another key or from another device.",
                    "Go on where it began.");
            }
        }

        if (!await Cohort.Mark(Step.Joined, _index))
        {
            throw Refusals.InputsClosed();
        }
    }

    /// <param name="change">Answers null if the contribution has this part already.</param>
    private async Task Amend(Func<Contribution, Contribution?> change)
    {
        using (await _lock.Enter())
        {
            if (!(await TakeSeat()).HasEnded && change((await _contribution.Read())!) is { } changed)
            {
                await _contribution.Write(changed);
            }
        }

        await Cohort.Mark(Step.Exchanged, _index);
    }

    /// <summary>True while the round is under way, and false once it is over, when this agent's part must be in already.</summary>
    private async Task<bool> IsDue(SealedRound round)
    {
        await Seated();
        var now = await GrainFactory.Session(_session).ReadRound();
        now.Admit(_index, _profile);
        return now.HasReached(round) ? now.Round == round : throw Refusals.WrongRound();
    }
}
