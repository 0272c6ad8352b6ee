using BlindMean.Protocol.Fields;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Release;

public class ImpossibleTotalTests
{
    private static readonly LanePlan Survey = Plan("""
        'c':{'type':'choice','options':['a','b']}, 'g':{'min':1,'max':9,'statistics':['variance','geometricMean'],'groupBy':'c'},
        'x':{'min':0,'max':9,'decimals':0,'buckets':[5]}, 'y':{'min':0,'max':9,'decimals':0,'regressOn':'x','weightBy':'x'},
        'v':{'type':'vector','length':2,'min':0,'max':9,'decimals':0,'weightBy':'x'},
        'u':{'min':0,'max':9,'decimals':0,'weightBy':'x','weightedOnly':true}
        """);

    private static readonly byte[] Honest =
        Survey.Total(Enumerable.Range(1, 6).Select(i => $"'c':'{(i < 4 ? 'a' : 'b')}','g':{i},'x':{i},'y':{7 - i},'v':[{i},0],'u':9"));

    [Theory]
    [InlineData("v.sum[1]", 55)]
    [InlineData("c.count[a]", 4)]
    [InlineData("c.count[a]", (1L << 32) + 3)]
    [InlineData("x.bucket[0]", 3)]
    [InlineData("g.sum[c=a]", 2_999_999)]
    [InlineData("y.squares", 73)]
    [InlineData("y.squares", 190)]
    [InlineData("x.times[y]", 55)]
    [InlineData("v.times[x][0]", 190)]
    [InlineData("u.weighted[x]", 190)]
    public void A_total_that_no_valid_inputs_make_is_impossible(string lane, long value)
    {
        byte[] total = [.. Honest];
        Survey.Ring.Write(total, Array.IndexOf(Survey.LaneNames(), lane), (UInt128)value);

        Assert.False(Survey.Release.IsPossible(total, 6));
    }

    [Fact]
    public void A_total_is_possible_only_whole_and_with_its_own_count()
    {
        Assert.Equal([6], Enumerable.Range(-1, 200).Where(count => Survey.Release.IsPossible(Honest, count)));
        Assert.False(Survey.Release.IsPossible(Honest[1..], 6));
    }

    [Fact]
    public void A_corrupted_total_decodes_to_figures_whenever_it_is_possible()
    {
        var random = new Random(4);
        var outcomes = new HashSet<bool>();
        for (var run = 0; run < 3000; run++)
        {
            byte[] total = [.. Honest];
            foreach (var lane in random.GetItems([.. Enumerable.Range(0, Survey.Ring.LaneCount)], random.Next(1, 4)))
            {
                var change = (UInt128)random.Next(-20, 20) << (random.Next(2) * random.Next(128));
                Survey.Ring.Write(total, lane, Survey.Ring.Read(total, lane) + change);
            }

            var isPossible = Survey.Release.IsPossible(total, 6);
            outcomes.Add(isPossible);
            Assert.True(!isPossible || Survey.Release.Publish(total, 6).Decode()["y"].Mean is not null);
        }

        Assert.Equal(2, outcomes.Count);
    }
}
