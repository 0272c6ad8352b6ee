using System.Globalization;
using System.Numerics;
using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Tests.Sealed;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Noise;

public class NoiseVectorTests
{
    public static TheoryData<string> Cases(string file, string list) => VectorCase.NamesIn(file, list);

    [Theory, MemberData(nameof(Cases), "v2/gaussian", "good")]
    public void A_seed_gives_the_same_draws_in_every_client(string name)
    {
        var vector = VectorCase.Named("v2/gaussian", name);
        BigInteger Whole(string member) => BigInteger.Parse(vector.Get<string>(member), CultureInfo.InvariantCulture);
        using var bits = new RandomBits(new NoiseSeed(vector.Bytes("seed")));
        var gaussian = new DiscreteGaussian(Whole("numerator"), Whole("denominator"));

        var draws = Enumerable.Range(0, vector.Get<int>("count")).Select(_ => $"{gaussian.Draw(bits)}").ToList();

        Assert.Equal(vector.Get<string>("first"), string.Join(' ', draws[..8]));
        Assert.Equal(vector.Get<string>("last"), string.Join(' ', draws[^8..]));
    }

    [Theory, MemberData(nameof(Cases), "v2/noise", "good")]
    public void Terms_give_the_same_lanes_noise_and_words_in_every_client(string name)
    {
        var vector = VectorCase.Named("v2/noise", name);
        var agreement = vector.Agreement;
        var noise = new DeviceNoise(
            new CheckedRoster(agreement, vector.Get<Roster>("roster")), vector.Get<int>("index"), vector.Key("key"));
        var disclosure = agreement.Lanes.Release.Disclose();

        Assert.Equal(vector.Get<string>("fingerprint"), agreement.Fingerprint);
        Assert.Equal(vector.Get<ExactNumber>("rho"), disclosure.Noise.Rho);
        Assert.Equal(vector.Bytes("element"), vector.Input(agreement));
        Assert.Equal(vector.Bytes("noise"), noise.AddTo(agreement.Lanes.Ring.Zero()));
        Assert.Equal(Json(vector.Get<JsonElement>("disclosure")), Json(disclosure with { Noise = null }));
        Assert.All(vector.Get<Dictionary<string, Dictionary<string, ExactNumber>>>("margins"), field =>
            Assert.All(field.Value, margin => Assert.Equal(margin.Value, disclosure.Noise.Margins[field.Key][margin.Key])));
    }

    [Theory, MemberData(nameof(Cases), "v2/noise", "bad")]
    public void Unsound_noise_is_refused(string name)
    {
        var vector = VectorCase.Named("v2/noise", name);

        vector.AssertRefused(() => vector.Agreement);
    }
}
