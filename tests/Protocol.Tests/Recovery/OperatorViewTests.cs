using BlindMean.Contracts;
using BlindMean.Protocol.Tests.Forms;

namespace BlindMean.Protocol.Tests.Recovery;

public sealed class OperatorViewTests
{
    /// <summary>Two triangles joined corner to corner, which is 3-connected and no more.</summary>
    private static SessionSpec Prism => Story.Spec(6) with
    {
        Dropouts = 1,
        Graph = new GraphSpec { Edges = [.. "01 12 02 34 45 35 03 14 25".Split(' ').Select(edge => new Edge(edge[..1], edge[1..]))] },
    };

    [Fact]
    public void With_any_late_peer_and_any_colluder_only_the_survivors_sum_is_determined()
    {
        int[] peers = [0, 1, 2, 3, 4, 5];
        foreach (var late in peers)
        {
            var view = new Wiretap(Prism, late);

            Assert.Equal([[.. peers.Except([late])]], view.SumsLearnedWith());
            Assert.All(peers, colluder => Assert.Equal([[.. peers.Except([late, colluder])]], view.SumsLearnedWith(colluder)));
        }
    }

    [Fact]
    public void The_same_holds_for_two_late_peers_and_any_two_colluders()
    {
        int[] peers = [.. Enumerable.Range(0, 8)];
        var view = new Wiretap(Story.Spec(8) with { Tolerate = 2, Dropouts = 2 }, 1, 2);

        foreach (var colluders in from one in peers from other in peers where one < other select new[] { one, other })
        {
            Assert.Equal([[.. peers.Except([1, 2, .. colluders])]], view.SumsLearnedWith(colluders));
        }
    }

    [Fact]
    public void One_colluder_more_than_tolerate_exposes_a_neighbour_which_is_why_the_report_is_capped()
    {
        var view = new Wiretap(Story.Spec(7) with { Dropouts = 1 }, 0);

        Assert.Contains([0], view.SumsLearnedWith(view.Neighbours(0)[..2]));
    }
}
