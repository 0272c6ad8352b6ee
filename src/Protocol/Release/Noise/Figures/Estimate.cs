namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// A number worked out from noisy sums. It carries how far each lane's noise moves it, so any formula gets its margin from
/// the same few rules (the delta method). Doubles are safe here: the noise is in already, and dwarfs their rounding.
/// </summary>
internal sealed class Estimate
{
    /// <summary>95% of a normal distribution lies within this many standard deviations of its mean.</summary>
    private const double Deviations = 1.959963984540054;

    /// <summary>By lane: the change that one standard deviation of its noise makes. Lanes' noise is independent.</summary>
    private readonly Dictionary<int, double> _effects;

    private Estimate(double value, Dictionary<int, double> effects) => (Value, _effects) = (value, effects);

    public double Value { get; }

    /// <summary>The half-width of the 95% interval.</summary>
    public double Margin => Deviations * Math.Sqrt(Covariance(this));

    public static Estimate OfLane(int lane, double value, double deviation) => new(value, new() { [lane] = deviation });

    public static implicit operator Estimate(double exact) => new(exact, []);

    public static Estimate operator +(Estimate a, Estimate b) => Combine(a.Value + b.Value, a, 1, b, 1);

    public static Estimate operator -(Estimate a, Estimate b) => Combine(a.Value - b.Value, a, 1, b, -1);

    public static Estimate operator *(Estimate a, Estimate b) => Combine(a.Value * b.Value, a, b.Value, b, a.Value);

    /// <summary>
    /// The quotient, which without noise lies from <paramref name="least"/> to <paramref name="most"/>. Its error is exactly
    /// (this noise − the true quotient × the divisor's noise) / the noisy divisor, so the bounds sharpen the margin.
    /// </summary>
    public Estimate Over(Estimate divisor, double least = double.MinValue, double most = double.MaxValue)
    {
        var quotient = Value / divisor.Value;
        return Combine(quotient, this, 1 / divisor.Value, divisor, -Math.Clamp(quotient, least, most) / divisor.Value);
    }

    /// <summary>For a value above zero.</summary>
    public Estimate Root() => Combine(Math.Sqrt(Value), this, 0.5 / Math.Sqrt(Value), 0, 0);

    /// <summary>That of the two estimates' noise. It is by how much their product is too high, on average.</summary>
    public double Covariance(Estimate other) => _effects.Sum(effect => effect.Value * other._effects.GetValueOrDefault(effect.Key));

    private static Estimate Combine(double value, Estimate a, double byA, Estimate b, double byB) => new(
        value,
        a._effects.Keys.Union(b._effects.Keys).ToDictionary(
            lane => lane, lane => (byA * a._effects.GetValueOrDefault(lane)) + (byB * b._effects.GetValueOrDefault(lane))));
}
