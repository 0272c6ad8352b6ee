using System.Security.Cryptography;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Forms.Peers;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Tests.Noise;

/// <summary>A form's own code, with one input for all. The keys, and so the noise, follow from the run's number.</summary>
/// <param name="joined">The first so many take part.</param>
/// <param name="included">The first so many stay. The rest drop out before they send their shares.</param>
internal sealed class Ceremony(SessionPlan plan, byte[] input, int run, int joined, int included)
{
    private readonly Agreement _agreement = plan.TermsFor($"run {run}") is { } terms ? new Agreement(terms) : null;
    private readonly Dictionary<int, SealedKey> _keys = [];
    private readonly Roster _roster = new(AgentSet.Of(plan.Participants, Enumerable.Range(0, joined)).Bitmap);

    public byte[] Total()
    {
        var total = plan.Lanes.Ring.Zero();
        var masked = plan.Form switch
        {
            HelpersForm => ThroughHelpers(),
            RecoveryForm => AmongRecoveringPeers(),
            PeerForm => AmongPeers(),
            _ => Enumerable.Repeat(input, included).Append(plan.Lanes.WithNoise(total, run, plan.Participants)),
        };
        masked.ToList().ForEach(value => plan.Lanes.Ring.Add(total, value));
        return total;
    }

    private IEnumerable<byte[]> ThroughHelpers()
    {
        int[] helpers = [.. Enumerable.Range(plan.Participants, plan.Helpers.Count)];
        var panel = new HelperPanel(_agreement, KeysOf(helpers));
        var uploads = Enumerable.Range(0, joined).Select(participant => panel.Upload(participant, Key(participant), input)).ToList();
        var length = EncryptedShare.LengthIn(plan.Lanes.Ring);
        var answers = helpers.Select((helper, link) =>
        {
            var tally = new HelperTally(_agreement, helper, Key(helper));
            Assert.All(uploads.Index(), upload => Assert.True(tally.TryAdd(new IncomingShare(
                upload.Index, Key(upload.Index).PublicKey, upload.Item[(PublicKeys.Length + (link * length))..][..length]))));
            return tally.Answer(_roster);
        });
        return uploads.Select(upload => upload[^input.Length..]).Concat(answers);
    }

    private IEnumerable<byte[]> AmongPeers()
    {
        var roster = new CheckedRoster(_agreement, _roster);
        var exchanges = roster.Members.Select(peer => new PeerExchange(
            roster,
            peer,
            Key(peer),
            KeysOf(roster.NeighboursOf(peer)),
            Share.Draw(plan.Lanes.Ring, roster.NeighboursOf(peer).Length))).ToList();
        var sent = exchanges.ConvertAll(exchange => exchange.EncryptShares());
        return exchanges.Select((exchange, peer) => exchange.MaskInput(input, SentTo(peer, roster, sent)));
    }

    private IEnumerable<byte[]> AmongRecoveringPeers()
    {
        var roster = new CheckedRoster(_agreement, _roster);
        var survivors = new CheckedSurvivors(roster, new Roster(AgentSet.Of(plan.Participants, Enumerable.Range(0, included)).Bitmap));
        var exchanges = Enumerable.Range(0, included).Select(peer => new RecoveryExchange(
            roster,
            peer,
            Key(peer),
            KeysOf(roster.NeighboursOf(peer)),
            RecoveryExchange.Draw(_agreement, roster.NeighboursOf(peer).Length))).ToList();
        var sent = exchanges.ConvertAll(exchange => exchange.EncryptShares());
        var masked = exchanges.Select((exchange, peer) => exchange.MaskInput(input, SentTo(peer, roster, sent))).ToList();

        var selfMasks = new Mask(plan.Lanes.Ring);
        var pieces = exchanges.Index().SelectMany(holder => roster.NeighboursOf(holder.Index).Where(survivors.Has)
            .Zip(holder.Item.Release(survivors).Shares, (owner, piece) => (Owner: owner, Piece: piece)));
        pieces.GroupBy(held => held.Owner, held => held.Piece).ToList()
            .ForEach(seed => selfMasks.SubtractSelfMask(Shamir.Combine([.. seed])));
        return masked.Append(selfMasks.Apply([]));
    }

    private IncomingShare[] SentTo(int peer, CheckedRoster roster, List<ShareUpload> sent) =>
    [
        .. roster.NeighboursOf(peer).Where(from => from < included)
            .Select(from => new IncomingShare(
                from, "", plan.Form.ForRecipient(sent[from].Shares[Array.IndexOf(roster.NeighboursOf(from), peer)]))),
    ];

    private AgentKey[] KeysOf(int[] agents) => Array.ConvertAll(agents, agent => new AgentKey(agent, Key(agent).PublicKey));

    private SealedKey Key(int agent)
    {
        if (!_keys.TryGetValue(agent, out var key))
        {
            using var pair = ECDiffieHellman.Create(
                new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = Noisy.Seed(run, agent).Bytes });
            _keys[agent] = key = SealedKey.Import(pair.ExportPkcs8PrivateKey());
        }

        return key;
    }
}
