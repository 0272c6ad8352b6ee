using BlindMean.Contracts;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Sessions;

/// <summary>Checks the members of a spec that only a sealed session has.</summary>
internal static class SealedRules
{
    private const int MaxHelpers = 32;
    private const int MaxRoundTimeoutSeconds = 30 * 24 * 3600;

    /// <returns>The pinned keys, by ascending index.</returns>
    public static IReadOnlyList<AgentKey> Check(SessionSpec spec, IReadOnlyList<string>? participants, Limits limits, Faults faults)
    {
        if (spec.Trust != Trust.Sealed)
        {
            RefuseInHosted(spec.Helpers, "helpers", faults);
            RefuseInHosted(spec.PublicKeys, "publicKeys", faults);
            RefuseInHosted(spec.RoundTimeoutSeconds, "roundTimeoutSeconds", faults);
            return [];
        }

        if (spec.RoundTimeoutSeconds is < 1 or > MaxRoundTimeoutSeconds)
        {
            faults.Add(
                FaultCode.InvalidTimeout,
                "roundTimeoutSeconds",
                "It is out of range.",
                $"Give 1 to {MaxRoundTimeoutSeconds} (30 days).");
        }

        if (spec.Helpers is not null)
        {
            CheckHelpers(spec, participants ?? [], faults);
        }
        else if (participants?.Count > limits.MaxSealedPeers)
        {
            faults.Add(
                FaultCode.TooManyAgents,
                "graph",
                $"A sealed peer graph takes at most {limits.MaxSealedPeers:N0} agents.",
                "Run the session through helpers.");
        }

        return spec.PublicKeys is null || participants is null ? [] : ReadPins(spec, participants, limits, faults);
    }

    private static void RefuseInHosted(object? member, string place, Faults faults)
    {
        if (member is not null)
        {
            faults.Add(FaultCode.SealedOnly, place, "A hosted session does not take it.", "Set trust to sealed, or leave it out.");
        }
    }

    private static void CheckHelpers(SessionSpec spec, IReadOnlyList<string> participants, Faults faults)
    {
        if (spec.Graph is not { Id: null, Edges: null })
        {
            faults.Add(
                FaultCode.InvalidHelpers,
                "helpers",
                "Helpers replace the graph's edges.",
                "Give graph.agents alone, or leave out helpers.");
        }

        if (spec.Helpers!.Count is < 2 or > MaxHelpers)
        {
            faults.Add(
                FaultCode.InvalidHelpers,
                "helpers",
                $"A session takes 2 to {MaxHelpers} helpers.",
                "Name two that will not collude, such as service and yourself.");
            return;
        }

        var taken = participants.ToHashSet(StringComparer.Ordinal);
        foreach (var (position, helper) in spec.Helpers.Index())
        {
            if (!Names.IsValid(helper))
            {
                faults.Add(FaultCode.InvalidHelpers, $"helpers[{position}]", "The name is empty or too long.", Names.Rule);
            }
            else if (!taken.Add(helper))
            {
                faults.Add(
                    FaultCode.InvalidHelpers,
                    $"helpers[{position}]",
                    $"{Faults.Quote(helper)} is already an agent or a helper.",
                    "Choose another name.");
            }
        }
    }

    private static List<AgentKey> ReadPins(SessionSpec spec, IReadOnlyList<string> participants, Limits limits, Faults faults)
    {
        if (spec.PublicKeys!.Count > limits.MaxSealedPeers)
        {
            faults.Add(
                FaultCode.TooManyKeys,
                "publicKeys",
                $"A session pins at most {limits.MaxSealedPeers:N0} keys.",
                "Pin only the helpers' keys.");
            return [];
        }

        var indices = participants.Concat(spec.Helpers ?? []).Index()
            .DistinctBy(agent => agent.Item)
            .ToDictionary(agent => agent.Item, agent => agent.Index);
        var pins = new List<AgentKey>();
        foreach (var (name, key) in spec.PublicKeys)
        {
            var place = $"publicKeys[{Faults.Quote(name)}]";
            if (!indices.TryGetValue(name, out var index))
            {
                faults.Add(
                    FaultCode.UnknownAgent,
                    place,
                    "No agent or helper has this name.",
                    "Check the spelling against the graph and the helpers.");
            }
            else if (index >= participants.Count && name == SessionPlan.ServiceHelper)
            {
                faults.Add(FaultCode.InvalidKey, place, "The service makes a new key for each session.", "Leave it out.");
            }
            else if (!PublicKeys.TryParse(key, out var point))
            {
                faults.Add(
                    FaultCode.InvalidKey,
                    place,
                    "It is not an uncompressed P-256 point in base64url.",
                    "Use the public key that `blindmean keygen` prints.");
            }
            else
            {
                pins.Add(new AgentKey(index, PublicKeys.Format(point)));
            }
        }

        return [.. pins.OrderBy(pin => pin.Index)];
    }
}
