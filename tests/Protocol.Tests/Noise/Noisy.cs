using System.Security.Cryptography;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Tests.Fields;

namespace BlindMean.Protocol.Tests.Noise;

/// <summary>Noisy plans, seeded noise, and what a sample of errors must look like.</summary>
internal static class Noisy
{
    public static PrivacyLoss Loss(decimal epsilon) => new() { Epsilon = epsilon };

    /// <summary>A hosted session's.</summary>
    public static LanePlan Plan(string fields, int agents, decimal epsilon = 1) =>
        Plans.Plan(fields, new ReleaseSpec(agents) { Noise = Loss(epsilon) });

    public static NoiseSeed Seed(int run, int agent = 0) =>
        new(SHA256.HashData([.. BitConverter.GetBytes(run), .. BitConverter.GetBytes(agent)]));

    /// <summary>A copy of an exact total, with the noise of each of these agents that adds any.</summary>
    public static byte[] WithNoise(this LanePlan plan, byte[] total, int run, int agents)
    {
        byte[] noisy = [.. total];
        foreach (var agent in Enumerable.Range(0, agents).Where(plan.Release.AddsNoise))
        {
            plan.Release.AddNoise(noisy, Seed(run, agent), agents);
        }

        return noisy;
    }

    public static double Number(this Figure figure) => (double)figure.Number.Value;

    /// <summary>Each bound is about four standard errors wide.</summary>
    public static void AssertHonest(IReadOnlyCollection<double> errors, double margin)
    {
        var (deviation, tolerance) = (margin / 1.96, 4 / Math.Sqrt(errors.Count));
        Assert.InRange(errors.Average() / deviation, -tolerance, tolerance);
        Assert.InRange(
            Math.Sqrt(errors.Average(error => error * error)) / deviation, 0.99 - (0.71 * tolerance), 1 + (0.71 * tolerance));
        Assert.InRange(
            errors.Average(error => Math.Abs(error) <= margin ? 1.0 : 0), 0.95 - (0.22 * tolerance), 0.953 + (0.22 * tolerance));
    }
}
