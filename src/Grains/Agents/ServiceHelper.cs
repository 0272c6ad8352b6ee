using BlindMean.Contracts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Grains.Agents;

/// <summary>
/// The helper named "service". It keeps its private key in its own contribution, and otherwise acts as a device would: off
/// the grain's scheduler, through the same mailbox calls.
/// </summary>
internal sealed class ServiceHelper(AgentStore store)
{
    private RoundName? _round;
    private Task<bool>? _playing;
    private Helper? _helper;

    /// <summary>False means that the work goes on.</summary>
    public async Task<bool> Play(RoundName round)
    {
        var form = (await store.LoadProfile()).Form;
        if (_round is null || !form.HasReached(_round, round))
        {
            _round = round;
            _playing = null;
        }

        return await store.Services.WaitBriefly(Restart.IfFailed(ref _playing, () => Work(form[_round])));
    }

    private async Task<bool> Work(Round round)
    {
        if (_helper is null)
        {
            var key = SealedKey.Import((await OwnKey()).Pkcs8);
            var mailbox = new GrainMailbox(store.Agent(store.Index), store.Session);
            _helper = new Helper(new Agreement(store.Profile.Definition.Terms!), store.Index, key, mailbox);
        }

        var helper = _helper;
        await Task.Run(() => helper.Play(round));
        return true;
    }

    private async Task<PrivateKey> OwnKey()
    {
        using var locked = await store.Lock.Enter();
        var place = await store.LoadLivePlace();
        if (await store.Contribution.Read() is not { } own)
        {
            using var key = place.IsOpen ? SealedKey.Generate() : throw Refusals.InputsClosed();
            own = new Contribution { HelperKey = new PrivateKey(key.Export()), PublicKey = key.Point };
            await store.Contribution.Write(own);
        }

        return own.HelperKey!.Value;
    }

    private sealed class GrainMailbox(IMailbox mailbox, ISessionGrain session) : IHelperMailbox
    {
        private const int SharesPerPage = 500;

        /// <summary>The mailbox itself keeps the first answer, and ignores any other.</summary>
        public MaskedValue? SavedAnswer => null;

        public Task PutKey(SealedKey key) => mailbox.PutKey(key.Point);

        public async IAsyncEnumerable<IncomingShare> GetShares()
        {
            Page<IncomingShare>? page = null;
            do
            {
                page = await mailbox.CollectShares(page?.Items[^1].From ?? -1, SharesPerPage);
                foreach (var share in page.Items)
                {
                    yield return share;
                }
            }
            while (page.Next is not null);
        }

        public Task PutReview(Review review) => mailbox.PutReview([.. review.Undecryptable]);

        public async Task<Roster> GetRoster() => new((await session.ReadRound()).Roster!.Bitmap);

        public Task PutAnswer(CheckedRoster roster, MaskedValue answer) => mailbox.PutMasked(answer.Element);
    }
}
