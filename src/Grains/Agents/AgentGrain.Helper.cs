using BlindMean.Contracts;
using BlindMean.Grains.Scheduling;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Grains.Agents;

/// <summary>The helper named "service": it does what a helper's device would, through the same mailbox calls.</summary>
internal sealed partial class AgentGrain
{
    private const int SharesPerPage = 500;

    private (SealedRound Round, Task Work)? _helping;
    private HelperTally? _tally;

    public Task<bool> PlayHelper(SealedRound round)
    {
        if (_helping is not { Work: { IsFaulted: false, IsCanceled: false } } current || current.Round < round)
        {
            _helping = (round, Help(round));
        }

        return _helping.Value.Work.EndsWithin(_services.Timing.Patience, _services.Clock);
    }

    private async Task Help(SealedRound round)
    {
        if (round == SealedRound.Keys)
        {
            using var key = SealedKey.Generate();
            await Join(new Contribution { Value = key.Export(), PublicKey = key.Point }, mustMatch: false);
        }
        else if (round == SealedRound.Review)
        {
            await PutReview(await OpenShares());
        }
        else
        {
            if (_tally is null)
            {
                await OpenShares();
            }

            var roster = (await GrainFactory.Session(_session).ReadRound()).Roster!;
            await PutMasked(await Task.Run(() => _tally!.Answer(new Roster(roster))));
        }
    }

    /// <returns>The participants whose share does not decrypt.</returns>
    private async Task<int[]> OpenShares()
    {
        using var key = SealedKey.Import((await Joined()).Value);
        var tally = new HelperTally(new Agreement(_profile.Definition.Terms!), _index, key);
        var undecryptable = new List<int>();
        Page<IncomingShare>? page = null;
        do
        {
            page = await CollectShares(page?.Items[^1].From ?? -1, SharesPerPage);
            var shares = page.Items;
            undecryptable.AddRange(await Task.Run(() => shares.Where(share => !tally.TryAdd(share)).Select(share => share.From).ToList()));
        }
        while (page.Next is not null);

        _tally = tally;
        return [.. undecryptable];
    }
}
