using BlindMean.Bench.Rig;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Bench.Scenarios;

internal static class NoiseDrawing
{
    public static async Task ForAVector(Report report)
    {
        var model = new FieldSpec { Type = FieldType.Vector, Length = 100_000, Min = -1, Max = 1 };
        var lanes = LanePlan.Restore(
            new Dictionary<string, FieldSpec> { ["model"] = model }, new ReleaseSpec(100) { Noise = new PrivacyLoss { Epsilon = 1 } });
        var element = lanes.Ring.Zero();

        var times = await report.Medians("noise", () => Report.Seconds(() =>
        {
            lanes.Release.AddNoise(element, NoiseSeed.Draw(), joined: 100);
            return Task.CompletedTask;
        }));

        report.Compare("One agent's noise for a vector of 100,000, on one thread", Report.Time(times[0]));
    }
}
