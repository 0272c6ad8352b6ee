using BlindMean.Contracts;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Forms.Helpers;

/// <summary>How a helper reaches its session: over HTTP from a device, or by grain calls inside the service.</summary>
public interface IHelperMailbox
{
    /// <summary>The answer that an earlier run of this helper saved. It stands.</summary>
    MaskedValue? SavedAnswer { get; }

    Task PutKey(SealedKey key);

    IAsyncEnumerable<IncomingShare> GetShares();

    Task PutReview(Review review);

    Task<Roster> GetRoster();

    /// <summary>Must not let two different answers out, even across a restart.</summary>
    Task PutAnswer(CheckedRoster roster, MaskedValue answer);
}

/// <summary>
/// Plays a helper's rounds, on a device and in the service alike. Each can be repeated, and each can follow a restart.
/// </summary>
public sealed class Helper(Agreement agreement, int index, SealedKey key, IHelperMailbox mailbox)
{
    private HelperTally? _tally;

    public Task Play(Round round) => round.Sends switch
    {
        Message.Key => mailbox.PutKey(key),
        Message.Review => Review(),
        Message.Masked => Answer(),
        _ => throw new ArgumentOutOfRangeException(nameof(round), round.Name, "A helper does not act in this round."),
    };

    private async Task Review()
    {
        if (mailbox.SavedAnswer is null)
        {
            var undecryptable = await OpenShares().ConfigureAwait(false);
            await mailbox.PutReview(new Review { Undecryptable = undecryptable }).ConfigureAwait(false);
        }
    }

    private async Task Answer()
    {
        var saved = mailbox.SavedAnswer;
        if (saved is null && _tally is null)
        {
            await OpenShares().ConfigureAwait(false);
        }

        var roster = await mailbox.GetRoster().ConfigureAwait(false);
        var answer = saved ?? new MaskedValue(_tally!.Answer(roster));
        await mailbox.PutAnswer(new CheckedRoster(agreement, roster), answer).ConfigureAwait(false);
    }

    /// <returns>The participants whose share does not decrypt.</returns>
    private async Task<List<int>> OpenShares()
    {
        var tally = new HelperTally(agreement, index, key);
        var undecryptable = await mailbox.GetShares().Take(agreement.Terms.AgentCount)
            .Where(share => !tally.TryAdd(share)).Select(share => share.From).ToListAsync().ConfigureAwait(false);
        _tally = tally;
        return undecryptable;
    }
}
