using BlindMean.Contracts;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>The ε and δ that a session's noise or a series' budget may have.</summary>
internal static class LossRules
{
    /// <summary>Above this ε, one answer can make a result over 20,000 times as likely as another would.</summary>
    public const int WeakEpsilon = 10;

    /// <summary>Any double in range fits, and so does the number whose logarithm is taken.</summary>
    private const int MaxDecimals = 36;

    private static readonly ExactNumber LeastEpsilon = new(1, 3);
    private static readonly ExactNumber MostEpsilon = 10_000;
    private static readonly ExactNumber LeastDelta = new(1, 18);
    private static readonly ExactNumber MostDelta = new(1, 2);

    public static bool IsWeak(PrivacyLoss loss) => loss.Epsilon > WeakEpsilon;

    /// <param name="place">The member that holds the loss.</param>
    /// <returns>False after adding faults.</returns>
    public static bool Check(PrivacyLoss loss, string place, Faults faults)
    {
        var before = faults.Count;
        CheckRange(loss.Epsilon, "epsilon", LeastEpsilon, MostEpsilon, "Smaller is safer, and 1 is usual for a session.");
        CheckRange(loss.Delta, "delta", LeastDelta, MostDelta, "Keep it far below one over the number of agents; 0.000001 is usual.");
        return faults.Count == before;

        void CheckRange(ExactNumber value, string member, ExactNumber least, ExactNumber most, string advice)
        {
            if (value < least || value > most || value.Scale > MaxDecimals)
            {
                var rule = $"It must be from {least} to {most}, with {MaxDecimals} decimals at most.";
                faults.Add(FaultCode.InvalidNoise, $"{place}.{member}", rule, advice);
            }
        }
    }
}
