using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Forms.Peers;

/// <summary>
/// Each peer adds σ² / (m − t), where m is the fewest inputs that the session can still end with. So σ² remains when t
/// colluders take out their own. Every peer knows its own noise, so t is at least 1.
/// </summary>
internal sealed class PeerNoise(ReleaseSpec spec) : NoiseSplit
{
    public override string Proviso => spec.KnownInputs == 1
        ? "as long as no participants pool what they know"
        : $"as long as at most {spec.KnownInputs:N0} participants pool what they know";

    public override int? Withstands => spec.KnownInputs;

    public override bool Adds(int agent) => true;

    public override int Parts(int joined) => spec.FewestOf(joined) - spec.KnownInputs;

    public override int Adders(int included) => included;
}
