using BlindMean.Grains.Cohorts;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Masking;

namespace BlindMean.Grains.Agents;

/// <summary>
/// Keeps what an agent's device sends in the sealed rounds. Each message is stored first and marked in the cohort second,
/// and a repeat only marks again.
/// </summary>
internal sealed class Mailbox(AgentStore store) : IMasking
{
    public Neighbourhood Neighbourhood { get; } = new(store);

    public MaskRecovery Recovery => field ??= new MaskRecovery(store, this);

    private int ShareLength => store.Profile.Form.ShareLength(store.Profile.Lanes.Ring);

    public Contribution ContributionOf(Submission submission, AgentPlace place) =>
        new() { Upload = new MaskedValue(submission.Value), Shares = submission.Shares, PublicKey = submission.PublicKey };

    public async Task PutKey(byte[] publicKey, string? idempotencyKey)
    {
        var stub = ReceiptStub.For(idempotencyKey, store.Key);
        using (await store.Lock.Enter())
        {
            var place = await store.LoadPlace();
            var stored = await store.ReadBeforeJoining(place);
            if (stored is null && place.IsOpen)
            {
                await store.Contribution.Write(new Contribution { PublicKey = publicKey, Stub = stub });
                store.Masked.PresumeAbsent();
                store.Profile.Noticeboard.Post(store.Index, publicKey);
            }
            else if (
                stored is not null && !place.HasEnded && !(stored.PublicKey.SequenceEqual(publicKey) && stored.Stub.SequenceEqual(stub)))
            {
                throw new RefusedException(
                    FaultCode.KeyConflict,
                    "publicKey",
                    "This agent has joined before, with another key or from another device.",
                    "Go on where it began.");
            }
        }

        if (!await store.Join())
        {
            throw Refusals.InputsClosed();
        }
    }

    public async Task PutShares(byte[][] shares)
    {
        var isDue = await IsDue(Message.Shares);
        var count = (await Neighbourhood.Neighbours()).Length;
        if (shares.Length != count || shares.Any(share => share.Length != ShareLength))
        {
            throw new RefusedException(
                FaultCode.InvalidShares,
                "shares",
                $"This agent sends {count} shares of {ShareLength} bytes.",
                "Send one for each neighbour on the roster.");
        }

        if (isDue)
        {
            await Amend(own => own.Shares.Length > 0 ? own : own with { Shares = [.. shares.SelectMany(share => share)] });
            await store.Cohort.Mark(Step.Exchanged, store.Index);
        }
    }

    /// <summary>
    /// A review decides the roster, and the tenant holds the helper's token. So the helper must learn of one in its
    /// name.
    /// </summary>
    public async Task PutReview(int[] undecryptable)
    {
        var isDue = await IsDue(Message.Review);
        var standing = await Amend(own => own.Undecryptable is null && isDue ? own with { Undecryptable = undecryptable } : own);
        if (standing?.Undecryptable is { } first && !first.ToHashSet().SetEquals(undecryptable))
        {
            throw new RefusedException(
                FaultCode.ReviewConflict,
                "undecryptable",
                "Someone who holds this helper's token has sent a different review, which would choose whose inputs count.",
                "Do not answer for this session, and tell its participants.");
        }

        if (isDue)
        {
            await store.Cohort.Mark(Step.Exchanged, store.Index);
        }
    }

    public async Task PutMasked(MaskedValue masked)
    {
        if (!await IsDue(Message.Masked))
        {
            return;
        }

        if (store.Profile.Form.CorrectsMaskedValues)
        {
            // Kept with the secrets. The transcript gets the corrected value, and nothing of a peer that turns out to be late.
            await Amend(own => own.Upload is null ? own with { Upload = masked } : own);
        }
        else
        {
            using var locked = await store.Lock.Enter();
            if (!(await store.LoadPlace()).HasEnded && await store.Masked.Read() is null)
            {
                await store.Masked.Write(new MaskedRecord([], masked));
            }
        }

        await store.Cohort.Mark(Step.Masked, store.Index);
    }

    public async Task<Envelope> EnvelopeFor(int neighbour)
    {
        var own = await store.ReadContribution() ?? throw Refusals.NotReady();
        if (own.Shares.Length == 0)
        {
            return new Envelope(own.PublicKey, []);
        }

        var link = Array.BinarySearch(await Neighbourhood.Neighbours(), neighbour);
        return new Envelope(own.PublicKey, own.Shares.AsSpan(link * ShareLength, ShareLength).ToArray());
    }

    public async Task<int[]> ReadReview() => (await store.ReadContribution())?.Undecryptable ?? throw Refusals.NotReady();

    public async Task<MaskedValue> Mask(bool included, bool isFirstEpoch)
    {
        var own = await store.ReadContribution();
        if (!included)
        {
            return new MaskedValue(store.Profile.Lanes.Ring.Zero());
        }

        // An upload always gives the same value, so the first attempt need not look for a stored one.
        if (!(isFirstEpoch && own?.Upload is not null) && await store.Masked.Read() is { } stored)
        {
            return stored.Value;
        }

        var uploaded = own?.Upload ?? throw Refusals.InputLost((await store.ReadPlace()).Name);
        return await store.StoreMasked(own, store.Profile.Form.CorrectsMaskedValues ? await Recovery.Correct(uploaded) : uploaded);
    }

    /// <returns>The contribution as it now stands; null once the session has ended.</returns>
    public async Task<Contribution?> Amend(Func<Contribution, Contribution> change)
    {
        using var locked = await store.Lock.Enter();
        if ((await store.LoadPlace()).HasEnded || await store.Contribution.Read() is not { } own)
        {
            return null;
        }

        var changed = change(own);
        if (!ReferenceEquals(changed, own))
        {
            await store.Contribution.Write(changed);
        }

        return changed;
    }

    /// <summary>
    /// True while the message's round is under way, and false once it is over, when the message must be in already.
    /// </summary>
    public async Task<bool> IsDue(Message message)
    {
        await store.ReadPlace();
        var definition = store.Profile.Definition;
        var round = definition.Form.RoundToSend(definition.RoleOf(store.Index), message).Name!.Value;
        var now = await store.Session.ReadRound();
        now.Admit(store.Index, definition);
        return definition.Form.HasReached(now.Round, round) ? now.Round == round : throw Refusals.WrongRound();
    }
}
