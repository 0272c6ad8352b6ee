using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Forms.Peers;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Tests.Sealed;

public class ExchangeVectorTests
{
    public static TheoryData<string> Cases(string file, string list) => VectorCase.NamesIn(file, list);

    [Theory, MemberData(nameof(Cases), "shares", "good")]
    public void A_share_opens_for_its_recipient(string name)
    {
        var vector = VectorCase.Named("shares", name);

        Assert.Equal(vector.Bytes("share"), Open(vector));
    }

    [Theory, MemberData(nameof(Cases), "shares", "bad")]
    public void An_altered_or_misplaced_share_does_not_open(string name) => Assert.Null(Open(VectorCase.Named("shares", name)));

    [Theory, MemberData(nameof(Cases), "peers", "good")]
    public void Peers_reach_the_same_masked_values_which_add_up_to_the_total(string name)
    {
        var vector = VectorCase.Named("peers", name);
        var ring = vector.Agreement.Lanes.Ring;
        var total = ring.Zero();

        foreach (var peer in vector.Each("peers"))
        {
            var masked = Mask(vector, peer);
            Assert.Equal(peer.Bytes("masked"), masked);
            ring.Add(total, masked);
        }

        Assert.Equal(vector.Bytes("total"), total);
    }

    [Theory, MemberData(nameof(Cases), "peers", "bad")]
    public void A_peer_refuses_keys_and_shares_that_the_terms_do_not_allow(string name)
    {
        var vector = VectorCase.Named("peers", name);

        vector.AssertRefused(() => Mask(vector, vector.At("peer")));
    }

    [Theory, MemberData(nameof(Cases), "uploads", "good")]
    public void Helpers_reach_the_same_reviews_and_answers(string name)
    {
        var vector = VectorCase.Named("uploads", name);

        foreach (var (position, helper) in vector.Each("helpers").Index())
        {
            var (tally, undecryptable) = Tally(vector, position, participant => participant.Bytes("upload"));
            Assert.Equal(helper.Get<List<int>>("undecryptable"), undecryptable);
            Assert.Equal(helper.Bytes("answer"), tally.Answer(vector.Get<Roster>("roster")));
        }
    }

    [Theory, MemberData(nameof(Cases), "uploads", "good")]
    public void Fresh_uploads_of_the_same_values_give_the_same_total(string name)
    {
        var vector = VectorCase.Named("uploads", name);
        var (agreement, roster) = (vector.Agreement, vector.Get<Roster>("roster"));
        var panel = new HelperPanel(agreement, vector.Get<AgentKey[]>("helpers"));
        var uploads = vector.Each("participants").ToDictionary(
            participant => participant.Get<int>("index"),
            participant => panel.Upload(participant.Get<int>("index"), participant.Key("key"), participant.Input(agreement)));
        var ring = agreement.Lanes.Ring;

        var answers = agreement.Terms.Helpers.Select(
            (_, helper) => Tally(vector, helper, from => uploads[from.Get<int>("index")]).Tally.Answer(roster));
        var masked = new CheckedRoster(agreement, roster).Members.Select(member => uploads[member][^ring.ByteLength..]);

        var total = ring.Zero();
        answers.Concat(masked).ToList().ForEach(term => ring.Add(total, term));
        Assert.Equal(vector.Bytes("total"), total);
    }

    [Theory, MemberData(nameof(Cases), "uploads", "bad")]
    public void A_helper_refuses_an_unsafe_roster(string name)
    {
        var vector = VectorCase.Named("uploads", name);
        var (tally, _) = Tally(
            VectorCase.Named("uploads", vector.Get<string>("session")), vector.Get<int>("helper"), from => from.Bytes("upload"));
        var rosters = vector.Get<Roster[]>("rosters");

        Assert.All(rosters[..^1], earlier => Assert.NotEmpty(tally.Answer(earlier)));
        vector.AssertRefused(() => tally.Answer(rosters[^1]));
    }

    private static byte[] Open(VectorCase vector)
    {
        var agreement = vector.Agreement;
        var rosterDigest = vector.Get<Roster>("roster") is { } roster ? new CheckedRoster(agreement, roster).Digest : [];
        Assert.True(PublicKeys.TryParse(vector.Get<string>("senderPublicKey"), out var point));
        using var sender = new RemoteKey(vector.Get<int>("sender"), point);
        using var channel = new ShareChannel(agreement, rosterDigest, vector.Get<int>("recipient"), vector.Key("recipientKey"), sender);
        return channel.TryDecrypt(vector.Bytes("encrypted"), out var share) ? share.Bytes.ToArray() : null;
    }

    private static byte[] Mask(VectorCase session, VectorCase peer)
    {
        var roster = new CheckedRoster(session.Agreement, session.Get<Roster>("roster"));
        var drawn = Convert.FromHexString(string.Concat(peer.Get<string[]>("drawn")));
        using var exchange = new PeerExchange(roster, peer.Get<int>("index"), peer.Key("key"), peer.Get<AgentKey[]>("keys"), drawn);
        return exchange.MaskInput(peer.Input(roster.Agreement), peer.Get<IncomingShare[]>("incoming"));
    }

    private static (HelperTally Tally, List<int> Undecryptable) Tally(VectorCase session, int position, Func<VectorCase, byte[]> uploadOf)
    {
        var (agreement, helper) = (session.Agreement, session.Each("helpers")[position]);
        var tally = new HelperTally(agreement, helper.Get<int>("index"), helper.Key("key"));
        var length = EncryptedShare.LengthIn(agreement.Lanes.Ring);
        var shares =
            from participant in session.Each("participants")
            let upload = uploadOf(participant)
            select new IncomingShare(
                participant.Get<int>("index"),
                PublicKeys.Format(upload.AsSpan(0, PublicKeys.Length)),
                upload.AsSpan(PublicKeys.Length + (position * length), length).ToArray());
        return (tally, [.. shares.Where(share => !tally.TryAdd(share)).Select(share => share.From)]);
    }
}
