using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;
using BlindMean.Protocol.Masking;
using Orleans.Concurrency;

namespace BlindMean.Grains.Agents;

/// <summary>
/// An agent: the only grain that ever holds its input and its mask. This file takes the input and erases it;
/// the others add masking and consensus, and the mailbox of the sealed rounds.
/// </summary>
[GrainType(Ids.AgentKind), Reentrant, BlockPlacement]
internal sealed partial class AgentGrain : Grain, IAgentGrain
{
    private readonly GrainServices _services;
    private readonly string _session;
    private readonly int _index;
    private readonly GrainLock _lock = new();
    private readonly ContributionFormat _encryption;
    private readonly Durable<Contribution> _contribution;
    private readonly Durable<Remainder> _remainder;

    /// <summary>Null until the first call, and again after <see cref="End"/>, when a late call must not act on the old one.</summary>
    private Seat? _seat;
    private SessionProfile _profile = null!;

    public AgentGrain(GrainServices services)
    {
        _services = services;
        var key = this.GetPrimaryKeyString();
        (_session, _index) = Ids.Split(key);
        _encryption = new ContributionFormat(key);
        _contribution = services.Record(this, _encryption);
        _remainder = services.Record(this, Remainder.Format);
    }

    private ICohortGrain Cohort => GrainFactory.CohortOf(_session, _index);

    public async Task<SubmissionOutcome> Submit(Submission submission)
    {
        var key = this.GetPrimaryKeyString();
        Seat seat;
        bool? rounded;
        using (await _lock.Enter())
        {
            seat = await TakeSeat();
            var stored = await _contribution.Read();
            if (stored is null && seat.IsOpen)
            {
                // The shares are drawn now, so that one write stores all that this agent will ever send.
                await _contribution.Write(new Contribution
                {
                    Stub = ReceiptStub.For(submission.IdempotencyKey, submission.Rounded, key),
                    Value = submission.Value,
                    Shares = _profile.IsSealed ? submission.Shares : Share.Draw(_profile.Lanes.Ring, seat.Neighbours.Length),
                    PublicKey = submission.PublicKey,
                });
                rounded = submission.Rounded;
            }
            else if (stored is { Value.Length: 0 } && !seat.HasEnded)
            {
                // Only masking stores shares without an input, and it begins after the close.
                return new SubmissionOutcome(Admission.Closed, new Receipt(seat.Name, false));
            }
            else
            {
                rounded = ReceiptStub.Match(stored?.Stub ?? (await _remainder.Read())?.Stub ?? [], submission.IdempotencyKey, key);
            }
        }

        // The cohort's mark is the commit point: a stored input counts if, and only if, it was marked before the close.
        var admission = !await Cohort.Mark(Step.Joined, _index)
            ? Admission.Closed
            : rounded is null ? Admission.AlreadySubmitted : Admission.Counted;
        return new SubmissionOutcome(admission, new Receipt(seat.Name, rounded ?? false));
    }

    public async Task<byte[]> ReadMasked()
    {
        var masked = (await _remainder.Read())?.Masked ?? [];
        if (_seat is null)
        {
            DeactivateOnIdle();
        }

        return masked;
    }

    public async Task End(Ending ending)
    {
        using var locked = await _lock.Enter();
        StopRun();
        (_seat, _encryption.DataKey, _received) = (null, null, null);

        var stub = (await _contribution.Read())?.Stub;
        if (ending == Ending.Failed && (stub ?? (await _remainder.Read())?.Stub) is { Length: > 0 } kept)
        {
            await _remainder.Write(new Remainder(kept, []));
        }
        else if (ending != Ending.Completed)
        {
            await _remainder.Clear();
        }

        await _contribution.Clear();
        DeactivateOnIdle();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        StopRun();
        return _lock.Shut();
    }

    /// <summary>Call inside a turn, before touching the contribution.</summary>
    private async ValueTask<Seat> TakeSeat()
    {
        if (_seat is null)
        {
            _profile = await _services.Profiles.Get(_session);
            _seat = await Cohort.SeatOf(_index);
            _encryption.DataKey = _seat.DataKey;
        }

        return _seat;
    }

    /// <summary>The same, for work that has no place once the session has ended.</summary>
    private async ValueTask<Seat> TakeLiveSeat()
    {
        var seat = await TakeSeat();
        return seat.HasEnded ? throw Refusals.SessionEnded() : seat;
    }
}
