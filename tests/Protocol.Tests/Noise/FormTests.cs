using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Sessions;
using BlindMean.Protocol.Tests.Forms;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Noise;

/// <summary>Each position of a vector has noise of its own, so a few runs give thousands of errors.</summary>
public class FormTests
{
    private const int Length = 500;
    private const int Runs = 6;

    /// <summary>At ε = 1 and δ = 10^−6.</summary>
    private const double SigmaPerSensitivity = 4.530877117;

    /// <param name="variance">What the form's agents add between them, in units of σ².</param>
    [Theory]
    [InlineData("hosted", 6, 6, 1.0)]
    [InlineData("hosted", 3, 3, 1.0)]
    [InlineData("helpers", 4, 4, 3.0)]
    [InlineData("peers", 6, 6, 6.0 / 4)]
    [InlineData("peers", 4, 4, 4.0 / 2)]
    [InlineData("dropouts", 6, 6, 6.0 / 3)]
    [InlineData("dropouts", 6, 4, 4.0 / 3)]
    public void The_error_has_no_bias_and_the_promised_spread_at_the_minimum_the_maximum_and_between(
        string form, int joined, int included, double variance)
    {
        var plan = Plan(Spec(form, agents: 6) with
        {
            Fields = Specs($"'v': {{ 'type': 'vector', 'length': {Length}, 'min': -1, 'max': 1, 'decimals': 0 }}"),
        });
        var promised = 1.96 * SigmaPerSensitivity * 2 * Math.Sqrt(Length * variance) / included;

        foreach (var value in new[] { -1, 0, 1 })
        {
            var input = plan.Lanes.Accept(Values($"'v': [{string.Join(',', Enumerable.Repeat(value, Length))}]")).Element;
            var totals = Enumerable.Range(100 + (Runs * value), Runs)
                .Select(run => new Ceremony(plan, input, run, joined, included).Total()).ToList();
            var results = totals.ConvertAll(total => plan.Lanes.Release.Publish(total, included, joined - included).Decode()["v"]);

            Assert.All(totals, total => Assert.True(plan.Lanes.Release.IsPossible(total, included)));
            Assert.All(results, result => Assert.InRange((double)result.Margins["mean"] / promised, 0.9999, 1.011));
            Noisy.AssertHonest([.. results.SelectMany(result => result.Mean.Vector).Select(mean => (double)mean - value)], promised);
        }
    }

    [Theory]
    [InlineData(1000, 0, 1000)]
    [InlineData(1000, 100, 900)]
    [InlineData(400, 100, 300)]
    public void Among_1000_peers_a_count_keeps_its_whole_noise_when_the_colluders_take_theirs_out(
        int joined, int dropouts, int included)
    {
        const int Tolerate = 100;
        var options = string.Join(',', Enumerable.Range(0, 400).Select(option => $"'{option}'"));
        var lanes = Plan(Story.Spec(1000) with
        {
            Fields = Specs($"'vote': {{ 'type': 'choice', 'options': [{options}] }}"),
            Noise = Noisy.Loss(1),
            Tolerate = Tolerate,
            Dropouts = dropouts,
        }).Lanes;
        var release = (NoisyRelease)lanes.Release;
        var noise = release.Calibration[release.Layout.Blocks[0].Sum];
        var honest = lanes.Ring.Zero();

        for (var peer = Tolerate; peer < included; peer++)
        {
            release.AddNoise(honest, Noisy.Seed(joined + dropouts, peer), joined);
        }

        var (sigma, scale) = (SigmaPerSensitivity * Math.Sqrt(2), (double)release.ScaleOf(0));
        Assert.InRange(
            (double)((included - Tolerate) * noise.Part(release.Split.Parts(joined))) / scale / scale / sigma / sigma, 1, 1.001);
        Noisy.AssertHonest([.. Enumerable.Range(0, 400).Select(lane => (long)lanes.Ring.Read(honest, lane) / scale)], 1.96 * sigma);
    }

    [Fact]
    public void More_dropouts_than_the_noise_allows_for_fail_the_session_and_no_peer_would_unmask_the_rest()
    {
        var spec = Story.Spec(8) with { Dropouts = 1, Noise = Noisy.Loss(1) };
        var story = new Story(spec).Mark(Step.Joined, 0, 1, 2, 3, 4, 5, 6, 7);
        var roster = CheckedRoster.Everyone(new Agreement(story.Rules.Terms));

        story.Mark(Step.Exchanged, 0, 1, 2, 3, 4, 5, 6).WaitOutTheRound().Mark(Step.Masked, 0, 1, 2, 3, 4, 5).WaitOutTheRound();

        Assert.EndsWith("Only 6 of the 7 inputs needed for enough noise remain. Nothing was unmasked.", story.Status.Failure.Detail);
        Assert.Equal(
            "too-few-inputs",
            Assert.Throws<RefusedException>(() => new CheckedSurvivors(roster, new Roster([0b0011_1111]))).Code);
        Assert.True(new CheckedSurvivors(roster, new Roster([0b0111_1111])).Has(6));
        Assert.Equal(1, SessionPrivacy.Of(story.Rules, roster.Agreement.Lanes.Release, status: null).ToleratedDropouts);
    }

    [Theory]
    [InlineData(0L, true)]
    [InlineData(-5_000L, true)]
    [InlineData(-20_000L, false)]
    [InlineData(15_000L, true)]
    [InlineData(16_000L, false)]
    [InlineData(1L << 40, false)]
    [InlineData(-(1L << 40), false)]
    public void A_total_is_impossible_only_beyond_all_noise(long sum, bool isPossible)
    {
        // Ten inputs of up to 100, and 32 σ of head-room, which is 14,500.
        var plan = Noisy.Plan("'x': { 'min': 0, 'max': 100, 'decimals': 0 }", agents: 10);

        Assert.Equal(isPossible, plan.Release.IsPossible(BitConverter.GetBytes(sum), 10));
    }

    [Fact]
    public void A_negative_total_reads_the_same_from_the_sum_bits_alone()
    {
        var plan = Noisy.Plan("'x': { 'min': 0, 'max': 100, 'decimals': 0 }", agents: 10);
        var lowBits = BitConverter.GetBytes(-500L & ((1L << plan.SumBits.Span[0]) - 1));

        Assert.True(plan.Release.IsPossible(lowBits, 10));
        Assert.Equal(-500, plan.Release.Publish(lowBits, 10).Decode()["x"].Sum.Number());
    }

    [Theory]
    [InlineData("0", "1e-6", "invalid-noise noise.epsilon")]
    [InlineData("-1", "0", "invalid-noise noise.epsilon; invalid-noise noise.delta")]
    [InlineData("1e400", "0.5", "invalid-noise noise.epsilon; invalid-noise noise.delta")]
    [InlineData("1", "1.0000000000000000000000000000000001e-6", "invalid-noise noise.delta")]
    [InlineData("0.001", "1e-18", "range-too-wide fields.x")]
    public void Noise_that_cannot_be_given_is_refused_at_creation(string epsilon, string delta, string faults)
    {
        var spec = Story.Spec(5) with
        {
            Fields = Specs("'x': { 'min': 0, 'max': 1e34, 'decimals': 0 }"),
            Noise = new PrivacyLoss { Epsilon = ExactNumber.Parse(epsilon), Delta = ExactNumber.Parse(delta) },
        };

        Assert.Equal(
            faults,
            string.Join("; ", Assert.Throws<RefusedException>(() => Plan(spec)).Faults.Select(fault => $"{fault.Code} {fault.Place}")));
        Assert.NotNull(Plan(spec with { Noise = null }));
    }

    [Fact]
    public void The_risks_of_exact_figures_are_not_raised_and_noise_that_is_too_slight_is()
    {
        const string Fields =
            "'x': { 'min': 1, 'max': 9, 'statistics': ['variance', 'geometricMean'], 'weightBy': 'w' }, 'w': { 'min': 0, 'max': 9 }";
        string[] Risks(Protocol.Fields.LanePlan plan) => [.. plan.Release.Disclose().Risks.Select(risk => risk.Code).Distinct()];

        Assert.Equal(["few-inputs", "plain-and-weighted", "exact-product"], Risks(Tests.Fields.Plans.Plan(Fields, agents: 3)));
        Assert.Empty(Risks(Noisy.Plan(Fields, agents: 3, epsilon: 10)));
        Assert.Equal(["weak-noise"], Risks(Noisy.Plan(Fields, agents: 3, epsilon: 10.1m)));
        Assert.Equal(0, Noisy.Plan(Fields, agents: 3).Release.FewestToSubtract);
    }

    private static SessionPlan Plan(SessionSpec spec) => SessionPlan.From(spec, null, Limits.Default);

    private static SessionSpec Spec(string form, int agents)
    {
        var spec = Story.Spec(agents) with { Noise = Noisy.Loss(1) };
        return form switch
        {
            "hosted" => spec with { Trust = Trust.Hosted },
            "helpers" => spec with { Helpers = ["service", "auditor", "notary"] },
            "peers" => spec with { Tolerate = 2 },
            _ => spec with { Dropouts = 2 },
        };
    }
}
