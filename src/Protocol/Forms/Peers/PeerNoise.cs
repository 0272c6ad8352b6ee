using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Forms.Peers;

/// <summary>
/// Each peer adds σ² / (m − t), where m is the fewest inputs that the session can still end with. So σ² remains when t
/// colluders take out their own.
/// </summary>
internal sealed class PeerNoise(ReleaseSpec spec) : NoiseSplit
{
    public override string Proviso => spec.Tolerate == 1
        ? "as long as no participants pool what they know"
        : $"as long as at most {spec.Tolerate:N0} participants pool what they know";

    public override int? Withstands => spec.Tolerate;

    public override bool Check(Faults faults)
    {
        if (spec.Tolerate == 0)
        {
            faults.Add(
                FaultCode.InvalidNoise,
                "tolerate",
                "With tolerate 0 one peer may cut the graph, and so see a neighbour's value with next to no noise.",
                "Raise it to 1 or more, or go through helpers.");
        }

        return spec.Tolerate > 0;
    }

    public override bool Adds(int agent) => true;

    public override int Parts(int joined) => spec.FewestOf(joined) - spec.Tolerate;

    public override int Adders(int included) => included;
}
