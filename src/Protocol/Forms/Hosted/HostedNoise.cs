using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Forms.Hosted;

/// <summary>
/// The first agents' grains add σ² between them. A grain masks even if its agent never answers, so turnout changes nothing, and
/// no participant sees what its grain holds.
/// </summary>
internal sealed class HostedNoise(ReleaseSpec spec) : NoiseSplit
{
    /// <summary>Each draws a number for every lane, so a long vector would cost too much if thousands did.</summary>
    private const int MostGrains = 16;

    private readonly int _grains = Math.Min(spec.AgentCount, MostGrains);

    public override string Proviso => "except to the service's operator";

    public override bool Adds(int agent) => agent < _grains;

    public override int Parts(int joined) => _grains;

    public override int Adders(int included) => _grains;
}
