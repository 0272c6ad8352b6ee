using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Forms.Helpers;

/// <summary>Each helper adds the whole σ², so one honest helper is enough, as it is for the masks.</summary>
internal sealed class HelpersNoise(ReleaseSpec spec) : NoiseSplit
{
    public override string Proviso => "as long as one helper is honest";

    public override bool Adds(int agent) => agent >= spec.AgentCount;

    public override int Parts(int joined) => 1;

    public override int Adders(int included) => spec.Helpers;
}
