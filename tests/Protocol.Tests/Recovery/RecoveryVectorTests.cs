using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Tests.Sealed;

namespace BlindMean.Protocol.Tests.Recovery;

public sealed class RecoveryVectorTests
{
    private const string File = "v2/recovery";

    public static TheoryData<string> Good => VectorCase.NamesIn(File, "good");

    public static TheoryData<string> Bad => VectorCase.NamesIn(File, "bad");

    [Theory, MemberData(nameof(Good))]
    public void Each_survivor_masks_and_releases_the_given_bytes(string name)
    {
        var session = VectorCase.Named(File, name);
        Assert.Equal(session.Get<string>("fingerprint"), session.Agreement.Fingerprint);

        foreach (var peer in session.Each("peers").Where(peer => peer.Get<byte[][]>("pieces") is not null))
        {
            var (masked, pieces) = Play(
                session.Agreement, session, peer, session.Get<Roster>("survivors"), peer.Get<IncomingShare[]>("incoming"));
            Assert.Equal(peer.Bytes("masked"), masked);
            Assert.Equal(peer.Get<byte[][]>("pieces"), pieces);
        }
    }

    [Theory, MemberData(nameof(Good))]
    public void The_released_pieces_and_the_escrow_unmask_the_survivors_total(string name)
    {
        var session = VectorCase.Named(File, name);
        var roster = new CheckedRoster(session.Agreement, session.Get<Roster>("roster"));
        var ring = roster.Agreement.Lanes.Ring;
        var peers = session.Each("peers").ToDictionary(peer => peer.Get<int>("index"));
        var total = new Mask(ring);
        foreach (var (index, peer) in peers.Where(peer => peer.Value.Get<string>("masked") is not null))
        {
            total.SubtractSelfMask(SecretOf(index));
            foreach (var dropout in SendersTo(peer).Where(sender => peers[sender].Get<string>("masked") is null))
            {
                var (fromDropout, toDropout) = Escrow.Open(roster, SecretOf(dropout), End(dropout, index), End(index, dropout));
                total.SubtractSent(fromDropout);
                total.AddReceived(toDropout);
            }
        }

        var uploaded = ring.Zero();
        peers.Values.Where(peer => peer.Get<string>("masked") is not null).ToList().ForEach(
            peer => ring.Add(uploaded, peer.Bytes("masked")));
        Assert.Equal(session.Bytes("total"), total.Apply(uploaded));

        static List<int> SendersTo(VectorCase peer) => [.. peer.Get<IncomingShare[]>("incoming").Select(share => share.From)];

        byte[] SecretOf(int owner) => Shamir.Combine(
        [
            .. peers.Values.Where(holder => holder.Get<byte[][]>("pieces") is not null && SendersTo(holder).Contains(owner))
                .Select(holder => holder.Get<byte[][]>("pieces")[SendersTo(holder).IndexOf(owner)]).Take(
                    roster.Agreement.Terms.Tolerate + 1),
        ]);

        EdgeEnd End(int from, int to)
        {
            var link = roster.NeighboursOf(from).IndexOf(to);
            using var key = peers[from].Key("key");
            return new EdgeEnd(from, key.Point, RecoveryShare.Of(peers[from].Get<byte[][]>("shares")[link]));
        }
    }

    [Theory, MemberData(nameof(Bad))]
    public void A_bad_case_is_refused_by_name(string name)
    {
        var vector = VectorCase.Named(File, name);
        var session = VectorCase.Named(File, vector.Get<string>("session"));
        var peer = session.Each("peers").Single(one => one.Get<int>("index") == vector.Get<int>("peer"));

        vector.AssertRefused(() => Play(
            (vector.Get<object>("terms") is null ? session : vector).Agreement,
            session,
            peer,
            vector.Get<Roster>("survivors") ?? session.Get<Roster>("survivors"),
            vector.Get<IncomingShare[]>("incoming") ?? peer.Get<IncomingShare[]>("incoming")));
    }

    private static (byte[] Masked, IReadOnlyList<byte[]> Pieces) Play(
        Agreement agreement, VectorCase session, VectorCase peer, Roster survivors, IncomingShare[] incoming)
    {
        var roster = new CheckedRoster(agreement, session.Get<Roster>("roster"));
        var drawn = Convert.FromHexString(string.Concat(peer.Get<string[]>("drawn")));
        using var key = peer.Key("key");
        using var exchange = new RecoveryExchange(roster, peer.Get<int>("index"), key, peer.Get<AgentKey[]>("keys"), drawn);
        var masked = exchange.MaskInput(peer.Input(agreement), incoming);
        return (masked, exchange.Release(new CheckedSurvivors(roster, survivors)).Shares);
    }
}
