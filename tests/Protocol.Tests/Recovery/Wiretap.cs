using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Tests.Recovery;

/// <summary>
/// Plays a real session in which some masked values arrive too late, and keeps every message. It then works out by trying what
/// the operator and some colluders can open, and leaves the rest as unknowns in one equation for each masked value.
/// </summary>
internal sealed class Wiretap
{
    private const int Secret = RecoveryShare.SecretLength;

    private readonly CheckedRoster _roster;
    private readonly int[] _peers;
    private readonly SealedKey[] _keys;
    private readonly byte[][] _drawn;
    private readonly Dictionary<(int From, int To), byte[]> _sent = [];
    private readonly Dictionary<(int Holder, int Owner), byte[]> _released = [];
    private readonly Dictionary<(int From, int To), byte[]> _piecesSent = [];
    private readonly ulong[] _masked;
    private readonly int[] _late;

    public Wiretap(SessionSpec spec, params int[] late)
    {
        var agreement = new Agreement(SessionPlan.From(spec, null, Limits.Default).TermsFor("session"));
        _roster = CheckedRoster.Everyone(agreement);
        _late = late;
        _peers = [.. _roster.Members];
        _keys = Array.ConvertAll(_peers, _ => SealedKey.Generate());
        _drawn = Array.ConvertAll(_peers, peer => RecoveryExchange.Draw(agreement, Neighbours(peer).Length));
        var exchanges = Array.ConvertAll(_peers, peer => new RecoveryExchange(
            _roster,
            peer,
            _keys[peer],
            [.. Neighbours(peer).Select(other => new AgentKey(other, _keys[other].PublicKey))],
            _drawn[peer]));
        foreach (var peer in _peers)
        {
            Neighbours(peer).Zip(exchanges[peer].EncryptShares().Shares).ToList().ForEach(
                link => _sent[(peer, link.First)] = link.Second);
        }

        _masked = Array.ConvertAll(_peers, peer => BitConverter.ToUInt64(exchanges[peer].MaskInput(
            BitConverter.GetBytes(InputOf(peer)),
            [.. Neighbours(peer).Select(from => new IncomingShare(from, "", RecoveryShare.Of(_sent[(from, peer)]).Delivered))])));

        var survivors = new CheckedSurvivors(_roster, new Roster(AgentSet.Of(_peers.Length, _peers.Except(late)).Bitmap));
        foreach (var peer in _peers.Except(late))
        {
            Neighbours(peer).Zip(exchanges[peer].Release(survivors).Shares).ToList().ForEach(
                link => _released[(peer, link.First)] = link.Second);
        }
    }

    public int[] Neighbours(int peer) => _roster.NeighboursOf(peer);

    /// <summary>A basis of the combinations of honest inputs that the view determines, each as the peers that it adds up.</summary>
    public List<int[]> SumsLearnedWith(params int[] colluders)
    {
        var honest = _peers.Except(colluders).ToArray();
        var equations = Array.ConvertAll(honest, peer => UnknownsIn(peer, colluders));
        var inputs = Array.ConvertAll(honest, peer => $"input {peer}");

        // With the inputs in the last columns, the reduced rows that begin there are those free of every other unknown.
        string[] unknowns = [.. equations.SelectMany(equation => equation.Keys).Except(inputs), .. inputs];
        var rows = equations.Select(equation => Array.ConvertAll(unknowns, name => (double)equation.GetValueOrDefault(name))).ToList();
        Reduce(rows);
        var learned = rows.Where(row => row[..^inputs.Length].All(entry => entry == 0) && row.Any(entry => entry != 0)).ToList();
        Assert.All(learned.SelectMany(row => row), entry => Assert.True(entry is 0 or 1));
        return [.. learned.Select(row => honest.Where((_, at) => row[unknowns.Length - inputs.Length + at] == 1).ToArray())];
    }

    private static ulong InputOf(int peer) => 1000 + (ulong)peer;

    /// <summary>Gauss-Jordan. The matrix is a graph's, so every pivot is ±1, and what holds here holds modulo 2^64.</summary>
    private static void Reduce(List<double[]> rows)
    {
        for (int column = 0, done = 0; column < rows[0].Length && done < rows.Count; column++)
        {
            if (rows.FindIndex(done, row => row[column] != 0) is >= 0 and var found)
            {
                Assert.Equal(1, Math.Abs(rows[found][column]));
                var pivot = Array.ConvertAll(rows[found], entry => entry / rows[found][column]);
                rows[found] = rows[done];
                for (var at = 0; at < rows.Count; at++)
                {
                    var factor = rows[at][column];
                    rows[at] = [.. rows[at].Zip(pivot, (entry, by) => entry - (factor * by))];
                }

                rows[done++] = pivot;
            }
        }
    }

    /// <summary>The terms of one masked value that stay unknown. All its terms together must give the real message.</summary>
    private Dictionary<string, int> UnknownsIn(int peer, int[] colluders)
    {
        var selfMask = new Mask(_roster.Agreement.Lanes.Ring);
        selfMask.AddSelfMask(SecretOf(peer, isSeed: true));
        List<(string Name, int Sign, ulong Value, bool IsKnown)> terms =
        [
            ($"input {peer}", 1, InputOf(peer), false),
            (
                $"self-mask {peer}",
                1,
                BitConverter.ToUInt64(selfMask.Apply([])),
                Guess(peer, true, colluders).SequenceEqual(SecretOf(peer, true))),
        ];
        foreach (var other in Neighbours(peer))
        {
            var isOpen = colluders.Contains(other) || Opens(peer, other, colluders) || Opens(other, peer, colluders);
            terms.Add(($"share {other}>{peer}", 1, ShareOf(other, peer), isOpen));
            terms.Add(($"share {peer}>{other}", -1, ShareOf(peer, other), isOpen));
        }

        Assert.Equal(_masked[peer], terms.Aggregate(0ul, (sum, term) => term.Sign > 0 ? sum + term.Value : sum - term.Value));
        return terms.Where(term => !term.IsKnown).ToDictionary(term => term.Name, term => term.Sign);
    }

    private ulong ShareOf(int from, int to) => BitConverter.ToUInt64(_drawn[from], 8 * Array.IndexOf(Neighbours(from), to));

    private byte[] SecretOf(int peer, bool isSeed)
    {
        var polynomial = Secret * (_roster.Agreement.Terms.Tolerate + 1);
        return _drawn[peer][^(isSeed ? 2 * polynomial : polynomial)..][..Secret];
    }

    /// <summary>
    /// Combines every piece of that secret in the view: those that colluders were sent, and those that were released.
    /// </summary>
    private byte[] Guess(int owner, bool isSeed, int[] colluders)
    {
        var held = colluders.Intersect(Neighbours(owner)).Select(colluder => PiecesSent(owner, colluder))
            .Select(both => isSeed ? both[..RecoveryShare.PieceLength] : both[RecoveryShare.PieceLength..]);
        var released = _released.Where(piece => piece.Key.Owner == owner)
            .Where(piece => PiecesSent(owner, piece.Key.Holder).AsSpan().IndexOf(piece.Value) == (isSeed ? 0 : RecoveryShare.PieceLength));
        List<byte[]> pieces = [.. held.Concat(released.Select(piece => piece.Value)).DistinctBy(piece => piece[^1])];
        return pieces.Count == 0 ? new byte[Secret] : Shamir.Combine(pieces);
    }

    private byte[] PiecesSent(int from, int to)
    {
        if (!_piecesSent.TryGetValue((from, to), out var pieces))
        {
            using var sender = new RemoteKey(from, _keys[from].Point);
            using var channel = new ShareChannel(_roster.Agreement, _roster.Digest, to, _keys[to], sender);
            _piecesSent[(from, to)] = pieces = channel.Open(RecoveryShare.PiecesLabel, RecoveryShare.Of(_sent[(from, to)]).Pieces);
        }

        return pieces;
    }

    /// <summary>
    /// Whether the best guess at the owner's escrow key opens this edge. If so, its keys must not also open the pieces.
    /// </summary>
    private bool Opens(int owner, int other, int[] colluders)
    {
        var sent = RecoveryShare.Of(_sent[(owner, other)]);
        var keys = SealedBox.Open(
            Guess(owner, false, colluders), sent.Escrow, RecoveryShare.EscrowContext(_roster.Agreement, owner, other));
        if (keys is null)
        {
            Assert.DoesNotContain(owner, _late);
            return false;
        }

        var context = ShareChannel.Context(
            RecoveryShare.PiecesLabel, _roster.Agreement, _roster.Digest, (owner, _keys[owner].Point), (other, _keys[other].Point));
        Assert.Null(SealedBox.Open(keys.AsSpan(..Secret), sent.Pieces, context));
        return true;
    }
}
