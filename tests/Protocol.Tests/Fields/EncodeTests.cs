using System.Globalization;
using System.Numerics;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Fields;

public class EncodeTests
{
    private static readonly LanePlan Load = Plan("'x':{'min':-100,'max':100,'decimals':1}");
    private static readonly LanePlan Pair =
        Plan("'v':{'type':'vector','length':2,'min':0,'max':1},'c':{'type':'choice','options':['a','4']}");

    [Theory]
    [InlineData("21.7", "21.7", false)]
    [InlineData("'21.70'", "21.7", false)]
    [InlineData(@"' \u00321.7'", "21.7", false)]
    [InlineData("1e2", "100", false)]
    [InlineData("-100", "-100", false)]
    [InlineData("0.25", "0.2", true)]
    [InlineData("0.35", "0.4", true)]
    [InlineData("-0.25", "-0.2", true)]
    [InlineData("-0.35", "-0.4", true)]
    [InlineData("0.2500000000000000000000001", "0.3", true)]
    [InlineData("99.95", "100", true)]
    [InlineData("1e-300", "0", true)]
    public void A_value_is_rounded_half_to_even_on_its_text(string value, string kept, bool rounded)
    {
        var input = Load.Accept(Values($"'x':{value}"));

        Assert.Equal((kept, rounded), (Load.Release.Publish(input.Element, 1).Decode()["x"].Sum.ToString(), input.Rounded));
    }

    [Theory]
    [InlineData("1", "[3e-7, 4e-7, -1e-7]", true)]
    [InlineData("1", "[0, 0, 5e-7]", true)]
    [InlineData("-0.04", "[1, 1, 1]", true)]
    [InlineData("0", "[3e-7, 6e-7, 0]", false)]
    [InlineData("0.06", "[0, 0, 0]", false)]
    [InlineData("-0.96", "[-0.9999999, -1, -1]", false)]
    public void Rounding_to_zero_is_judged_on_each_whole_value(string number, string vector, bool zeroed)
    {
        var plan = Plan("'x':{'min':-1,'max':1,'decimals':1},'v':{'type':'vector','length':3,'min':-1,'max':1}");

        Assert.Equal(zeroed, plan.Accept(Values($"'x':{number},'v':{vector}")).RoundedToZero);
    }

    [Theory]
    [InlineData("100.04", "out-of-bounds")]
    [InlineData("-100.00000000000000000000001", "out-of-bounds")]
    [InlineData("7e300", "out-of-bounds")]
    [InlineData("-7e300", "out-of-bounds")]
    [InlineData("'NaN'", "not-a-number")]
    [InlineData("'12,5'", "not-a-number")]
    [InlineData("'-.'", "not-a-number")]
    [InlineData("''", "not-a-number")]
    [InlineData(@"'\ud800'", "not-a-number")]
    [InlineData("true", "not-a-number")]
    [InlineData("[55]", "not-a-number")]
    [InlineData("null", "missing-value")]
    public void A_bad_value_is_refused_and_not_quoted(string value, string code)
    {
        var faults = Refusal(Load, Values($"'x':{value}"));

        Assert.Equal($"{code} values.x", faults.Summary());
        Assert.DoesNotContain(value is "''" ? value : value.Trim('\''), faults.Listed[0].ToString());
    }

    [Theory]
    [InlineData("'v':[0,2],'c':'A','z':1", "unknown-option values.c; unknown-field values.z; out-of-bounds values.v[1]")]
    [InlineData("'v':[null,[0]],'c':4", "not-a-number values.v[0]; not-a-number values.v[1]")]
    [InlineData("'v':[0]", "missing-value values.c; wrong-length values.v")]
    [InlineData(@"'v':0,'c':'\ud800'", "unknown-option values.c; not-a-vector values.v")]
    public void Every_fault_of_an_input_is_listed(string values, string expected) =>
        Assert.Equal(expected, Refusal(Pair, Values(values)).Summary());

    [Theory]
    [InlineData(double.NaN, "not-a-number")]
    [InlineData(double.NegativeInfinity, "not-a-number")]
    [InlineData(double.MaxValue, "out-of-bounds")]
    [InlineData(1.0000000000000002, "out-of-bounds")]
    [InlineData(-double.Epsilon, "out-of-bounds")]
    public void A_bad_double_is_refused_by_position(double value, string code) =>
        Assert.Equal($"{code} values.v[1]", Refusal(Pair, new() { ["c"] = "a", ["v"] = new[] { -0.0, value } }).Summary());

    [Fact]
    public void A_fault_in_a_file_names_the_row_the_bound_and_the_fix()
    {
        var faults = new Faults();

        Load.Encode(Values("'x':212"), "row 14", faults);

        Assert.Equal(
            "row 14, x: The value of 'x' is above the maximum 100. Correct it, or ask the organiser for a higher max.",
            Assert.Throws<RefusedException>(faults.ThrowIfAny).Message);
    }

    [Fact]
    public void A_vector_that_is_wrong_throughout_gets_ten_faults() =>
        Assert.Equal(10, Refusal(Plan("'v':{'type':'vector','length':500,'min':1,'max':2}"), new() { ["v"] = new double[500] }).Count);

    [Fact]
    public void An_encoded_input_prints_redacted() => Assert.Equal("[input]", Load.Accept(Values("'x':21.7")).ToString());

    [Fact]
    public void Doubles_and_their_text_round_as_System_Decimal_does_even_beside_a_tie()
    {
        var random = new Random(1);
        for (var decimals = 0; decimals <= FieldLimits.MaxDecimals; decimals++)
        {
            var plan = Plan($"'v':{{'type':'vector','length':1,'min':-1e19,'max':1e19,'decimals':{decimals}}}", agents: 3);
            for (var i = 0; i < 1500; i++)
            {
                var number = NearGridOrTie(random, decimals);
                var text = number.ToString(CultureInfo.InvariantCulture);
                var exact = decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
                var kept = decimal.Round(exact, decimals, MidpointRounding.ToEven);
                foreach (var value in new[] { new[] { number }, Values($"'v':[{text}]")["v"] })
                {
                    var input = plan.Accept(new() { ["v"] = value });
                    var units = plan.Ring.Read(input.Element, 0) - BigInteger.Pow(10, 19 + decimals);
                    Assert.Equal((text, (ExactNumber)kept, kept != exact), (text, new ExactNumber(units, decimals), input.Rounded));
                }
            }
        }
    }

    [Fact]
    public void A_long_vector_of_doubles_is_encoded_as_its_text_is()
    {
        var random = new Random(2);
        for (var decimals = 0; decimals <= 9; decimals++)
        {
            var plan = Plan($"'v':{{'type':'vector','length':203,'min':-5000,'max':90000,'decimals':{decimals}}}", agents: 3);
            for (var i = 0; i < 200; i++)
            {
                // One kind of number fills a vector, so that a single other one decides what the receipt says.
                var doubles = Enumerable.Range(0, 203).Select(_ => Of(i % 4)).ToArray();
                doubles[random.Next(203)] = Of(random.Next(6));

                var (quick, read) = (plan.Accept(new() { ["v"] = doubles }), plan.Accept(Values($"'v':{Json(doubles)}")));

                Assert.Equal(read.Element, quick.Element);
                Assert.Equal((read.Rounded, read.RoundedToZero), (quick.Rounded, quick.RoundedToZero));
            }

            double Of(int kind) => kind switch
            {
                0 => random.Next(-4999, 5000) / Math.Pow(10, decimals),
                1 => (random.NextDouble() - 0.5) * 9000,
                2 => random.NextDouble() * 1e-10,
                3 => 0,
                4 => (random.Next(-4999, 4999) + 0.5) / Math.Pow(10, decimals),
                _ => random.Next(2) == 0 ? -5000 : 90000,
            };
        }
    }

    [Theory]
    [InlineData(double.NaN, "not-a-number")]
    [InlineData(double.PositiveInfinity, "not-a-number")]
    [InlineData(1.00001, "out-of-bounds")]
    [InlineData(-1e-300, "out-of-bounds")]
    public void A_bad_double_amid_good_ones_is_refused_by_position(double value, string code)
    {
        var doubles = Enumerable.Repeat(0.25, 100).ToArray();
        doubles[41] = value;

        var faults = Refusal(Plan("'v':{'type':'vector','length':100,'min':0,'max':1,'decimals':2}"), new() { ["v"] = doubles });

        Assert.Equal((code, "values.v[41]"), (Assert.Single(faults.Listed).Code, faults.Listed[0].Place));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_vector_is_encoded_without_allocating_for_each_position(bool asJson)
    {
        var plan = Plan("'v':{'type':'vector','length':50000,'min':0,'max':1,'decimals':4}");
        var doubles = Enumerable.Range(0, 50_000).Select(i => i / 100_000.0).ToArray();
        var values = asJson ? Values($"'v':{Json(doubles)}") : new() { ["v"] = doubles };

        // The first call warms up, and a collection that another test causes can add to this thread's count.
        var least = Enumerable.Range(0, 4).Min(_ =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            plan.Accept(values);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });

        Assert.InRange(least, 0, plan.Ring.ByteLength + 10_000);
    }

    /// <summary>No smaller than 10^−10, so that System.Decimal holds all of its shortest text.</summary>
    private static double NearGridOrTie(Random random, int decimals)
    {
        var units = random.NextInt64((long)Math.Pow(10, random.Next(Math.Max(decimals - 6, 1), 19))) + Math.Pow(10, decimals - 9);
        var tail = random.GetItems(["0", "5", $"{random.Next()}"], 1)[0];
        var number = double.Parse($"{(long)units}.{tail}e-{decimals}", CultureInfo.InvariantCulture);
        var nudged = number == 0 ? 0 : random.GetItems([number, Math.BitIncrement(number), Math.BitDecrement(number)], 1)[0];
        return random.Next(2) == 0 ? nudged : -nudged;
    }

    private static Faults Refusal(LanePlan plan, Dictionary<string, InputValue> values)
    {
        var faults = new Faults();
        Assert.Null(plan.Encode(values, "values", faults));
        return faults;
    }
}
