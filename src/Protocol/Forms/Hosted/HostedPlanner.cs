using BlindMean.Contracts;

namespace BlindMean.Protocol.Forms.Hosted;

internal sealed class HostedPlanner : Planner
{
    public override int Tolerate(SessionSpec spec) => spec.Tolerate ?? 0;

    internal override IReadOnlyList<AgentKey> Check(
        SessionSpec spec, IReadOnlyList<string>? participants, Limits limits, Faults faults)
    {
        Refuse(spec.Helpers, "helpers");
        Refuse(spec.PublicKeys, "publicKeys");
        Refuse(spec.RoundTimeoutSeconds, "roundTimeoutSeconds");
        Refuse(spec.Dropouts, "dropouts");
        return [];

        void Refuse(object? member, string place)
        {
            if (member is not null)
            {
                faults.Add(
                    FaultCode.SealedOnly,
                    place,
                    "A hosted session does not take it.",
                    "Set trust to sealed, or leave it out.");
            }
        }
    }
}
