using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Release;

public class WithholdingTests
{
    private const string Choices = "'c':{'type':'choice','options':['0','1','2','3']},'d':{'type':'choice','options':['0','1','2','3']}";

    [Theory]
    [InlineData("3 3 0 9", "")]
    [InlineData("1 5 0 4", "0 3")]
    [InlineData("2 4 4 4", "0 1")]
    [InlineData("1 2 3 0", "0 1")]
    [InlineData("1 1 7 3", "0 1 3")]
    [InlineData("9 0 0 2", "0 3")]
    public void Small_groups_go_with_the_fewest_others_that_hide_them(string sizes, string expected)
    {
        var plan = Plan($"{Choices},'x':{{'min':0,'max':9,'groupBy':'c'}}");
        var counts = Array.ConvertAll(sizes.Split(' '), int.Parse);

        var result = plan.Run([.. counts.SelectMany((count, option) => Enumerable.Repeat($"'x':1,'c':{option},'d':0", count))]);

        var withheld = result["x"].Withheld ?? [];
        Assert.Equal(expected, string.Join(' ', withheld));
        Assert.Equal(result["c"].Counts.Keys.Except(withheld), result["x"].Groups.Keys);
        Assert.Equal(withheld.Count > 0, result["x"].Reasons?.ContainsKey("withheld") == true);
        Assert.Equal(counts, result["c"].Counts.Values);
    }

    [Theory]
    [InlineData(",'weightBy':'x'", "0 1")]
    [InlineData("", "")]
    public void Another_choice_loses_its_groups_only_if_it_splits_the_same_field(string shared, string expected)
    {
        var plan = Plan($"{Choices},'x':{{'min':0,'max':9,'groupBy':'c'}},'y':{{'min':0,'max':9,'groupBy':'d'{shared}}}");

        // Group 0 of d is group 1 of c and the one member of c's group 0.
        var result = plan.Run([.. "0111112222".Zip("0000001111", (c, d) => $"'x':1,'y':1,'c':{c},'d':{d}")]);

        Assert.Equal(expected, string.Join(' ', result["y"].Withheld ?? []));
    }

    /// <summary>The threat model states this gap: nothing proves that a sealed upload is in range.</summary>
    [Fact]
    public void One_upload_out_of_range_can_lift_a_withholding()
    {
        var plan = Plan($"{Choices},'x':{{'min':0,'max':9,'decimals':0,'groupBy':'c'}}");
        var total = plan.Total(["'x':7,'c':0,'d':0", .. Enumerable.Repeat("'x':1,'c':1,'d':0", 6)]);
        Assert.Equal(["0", "1"], plan.Release.Publish(total, 7).Decode()["x"].Withheld);

        // The eighth upload counts itself twice in group 0, and minus once in group 1.
        plan.Ring.Add(total, plan.Total(["'x':0,'c':0,'d':0", "'x':0,'c':0,'d':0"]));
        plan.Ring.Subtract(total, plan.Total(["'x':0,'c':1,'d':0"]));

        Assert.True(plan.Release.IsPossible(total, 8));
        Assert.Equal("7", plan.Release.Publish(total, 8).Decode()["x"].Groups["0"].Sum.ToString());
    }

    /// <summary>A published lane adds up a known set of agents. No linear combination of those sets may be a small group.</summary>
    [Fact]
    public void No_combination_of_published_lanes_isolates_a_small_group()
    {
        var plan = Plan($$"""
            {{Choices}}, 'w':{'min':0,'max':9},
            'x':{'min':1,'max':9,'groupBy':'c','buckets':[5],'statistics':['variance'],'weightBy':'w'},
            'y':{'min':0,'max':9,'groupBy':'c','regressOn':'x'}, 'z':{'min':0,'max':9,'groupBy':'d','regressOn':'w'}
            """);
        Assert.Equal(5, plan.Release.Disclose().MinGroup);
        var random = new Random(3);
        var smallGroups = 0;
        for (var run = 0; run < 120; run++)
        {
            // The two choices mostly agree, which is when subtracting one from the other pays.
            var c = random.GetItems([0, 0, 0, 1, 1, 2, 2, 3], random.Next(5, 50));
            var d = Array.ConvertAll(c, option => option == 3 || random.Next(30) == 0 ? 0 : option);
            var sets = new Dictionary<string, double[]> { [""] = [.. c.Select(_ => 1.0)] };
            for (var option = 0; option < 4; option++)
            {
                sets[$"[c={option}]"] = [.. c.Select(picked => picked == option ? 1.0 : 0)];
                sets[$"[d={option}]"] = [.. d.Select(picked => picked == option ? 1.0 : 0)];
            }

            var total = plan.Total(c.Zip(d, (first, second) => $"'c':{first},'d':{second},'w':1,'x':2,'y':3,'z':4"));
            var publication = plan.Release.Publish(total, c.Length);
            var published = plan.LaneNames().Except(publication.HiddenLanes.Select(plan.NameOf)).ToHashSet();

            AssertResultAgrees(plan, publication, published);
            foreach (var small in sets.Values.Where(set => set.Sum() is > 0 and < 5))
            {
                smallGroups++;
                Assert.All(plan.LaneNames().Where(name => !name.Contains('=') && !name.Contains(".count")), term =>
                    Assert.False(Spans(sets.Where(set => published.Contains(term + set.Key)).Select(set => set.Value), small)));
            }
        }

        Assert.InRange(smallGroups, 100, int.MaxValue);
    }

    private static void AssertResultAgrees(LanePlan plan, Publication publication, HashSet<string> published)
    {
        var result = publication.Decode();
        var withheld = (result["x"].Withheld ?? []).Select(option => $"[c={option}]")
            .Concat((result["z"].Withheld ?? []).Select(option => $"[d={option}]"));

        Assert.Equal(result["x"].Withheld, result["y"].Withheld);
        Assert.Equal(plan.LaneNames().Where(name => !withheld.Any(name.EndsWith)).ToHashSet(), published);
    }

    /// <summary>By Gram–Schmidt.</summary>
    private static bool Spans(IEnumerable<double[]> vectors, double[] target)
    {
        var basis = new List<double[]>();
        foreach (var rest in vectors.Select(Rest).Where(rest => Dot(rest, rest) > 1e-9))
        {
            basis.Add(rest);
        }

        return Dot(Rest(target), target) < 1e-9;

        double[] Rest(double[] vector) => basis.Aggregate(vector, (rest, axis) => Less(rest, axis, Dot(rest, axis) / Dot(axis, axis)));
        static double[] Less(double[] a, double[] b, double times) => [.. a.Zip(b, (x, y) => x - (times * y))];
        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
    }
}
