using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Fields;

/// <summary>The layout is a stored format: a change that fails these would misread sessions already in a store.</summary>
public class LayoutTests
{
    [Fact]
    public void The_documented_example_encodes_as_documented()
    {
        var page = File.ReadAllText(Checkout.PathOf("docs/lanes.md"));
        var blocks = page[page.IndexOf("## Example", StringComparison.Ordinal)..].Split("```json")[1..];
        var members = Array.ConvertAll(blocks, block => block.Split("```")[0].Trim()[1..^1]);
        var plan = Plan(members[0], agents: 5);
        var element = plan.Accept(Values(members[1])).Element;

        var rows = plan.LaneNames().Select((name, lane) =>
            $"| {lane} | `{name}` | {plan.Ring.BitsOf(lane)} | {plan.SumBits.Span[lane]} | {plan.Ring.Read(element, lane)} |\n");

        Assert.Contains($"---|\n{string.Concat(rows)}\n", page);
        Assert.Contains(Convert.ToHexStringLower(element), page.Replace("\n", ""));
    }

    [Fact]
    public void Fields_go_in_ordinal_order_whatever_order_they_came_in()
    {
        string[] ordinal = ["10", "9", "B", "a", "😀", "～"];

        var plan = Plan(string.Join(',', ordinal.Reverse().Select(name => $"'{name}':{{'min':0,'max':1}}")));

        Assert.Equal(ordinal.Select(name => $"{name}.sum"), plan.LaneNames());
    }

    [Theory]
    [InlineData("0", 64, 1)]
    [InlineData("5", 64, 4)]
    [InlineData("6148914691236517205", 64, 64)]
    [InlineData("6148914691236517206", 128, 65)]
    [InlineData("113427455640312821154458202477256070485", 128, 128)]
    public void A_lane_is_as_narrow_as_three_inputs_at_max_allow(string max, int width, int sumBits)
    {
        var plan = Plan($"'x':{{'min':0,'max':{max},'decimals':0}}", agents: 3);

        Assert.Equal((width, sumBits), (plan.Ring.BitsOf(0), plan.SumBits.Span[0]));
        Assert.Equal(max, plan.Run($"'x':{max}", $"'x':{max}", $"'x':{max}")["x"].Mean.ToString());
    }

    [Fact]
    public void One_step_past_128_bits_is_refused()
    {
        const string Fields = "'x':{'min':-1,'max':113427455640312821154458202477256070485,'decimals':0}";

        var refusal = Assert.Throws<RefusedException>(() => Plan(Fields, agents: 3));

        Assert.Equal(
            "fields.x: Over 3 agents, the sum of 'x' may need 129 bits, and a lane has 128. "
                + "Narrow the range from min to max, or keep fewer decimals.",
            refusal.Message);
    }

    [Fact]
    public void A_sum_that_several_statistics_need_has_one_lane()
    {
        var plan = Plan(
            "'x':{'min':0,'max':1,'regressOn':'y','weightBy':'y'},'y':{'min':0,'max':1,'regressOn':'x','statistics':['variance']}");

        Assert.Equal(["x.sum", "x.squares", "y.sum", "x.times[y]", "y.squares"], plan.LaneNames());
    }

    [Fact]
    public void No_choice_of_names_makes_two_lanes_alike()
    {
        var plan = Plan("""
            'c':{'type':'choice','options':['a].count[b','a%5D%2Ecount%5Bb']}, 'c.count[a]':{'type':'choice','options':['b']}
            """);

        Assert.Distinct(plan.LaneNames());
    }

    [Fact]
    public void Every_sum_is_revealed_in_words()
    {
        var plan = Plan("""
            'pay':{'min':1,'max':9,'statistics':['geometricMean'],'buckets':[5],'groupBy':'sex'},
            'sex':{'type':'choice','options':['f','m']},
            'model':{'type':'vector','length':1000,'min':0,'max':1,'weightBy':'pay'}, 'age':{'min':0,'max':9,'statistics':['variance']}
            """);

        Assert.Equal(
            [
                "How many took part. The organiser and the service's operator also see who.",
                "The sum of 'age'.",
                "The sum of the squares of 'age'.",
                "The sum of 'model' at each of its 1,000 positions.",
                "The sum of 'pay' times 'model' at each of its 1,000 positions.",
                "The sum of 'pay'.",
                "The sum of the logarithms of 'pay'.",
                "How many values of 'pay' fall in each of 2 buckets.",
                "How many picked each option of 'sex'.",
                "For each option of 'sex', the sum of 'pay'.",
                "For each option of 'sex', the sum of the logarithms of 'pay'.",
                "For each option of 'sex', how many values of 'pay' fall in each of 2 buckets.",
            ],
            plan.Release.Disclose().Reveals.SkipLast(1));
        Assert.Contains("operator could read them", plan.Release.Disclose().Reveals[^1]);
    }

    // The rows for 3 and 10 are ⌊2^96 log2 x⌋, from Python's decimal module at 70 digits.
    [Theory]
    [InlineData("3", "125573666586150569315490533898")]
    [InlineData("10", "263190258962436467100402834429")]
    [InlineData("4", "158456325028528675187087900672")]
    [InlineData("1", "0")]
    public void A_logarithm_is_in_units_of_2_to_the_minus_96(string value, string log)
    {
        var plan = Plan("'x':{'min':1,'max':10,'decimals':0,'statistics':['geometricMean']}");

        Assert.Equal(log, $"{plan.Ring.Read(plan.Total([$"'x':{value}"]), 1)}");
    }
}
