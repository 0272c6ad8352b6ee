using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Cli.Output;

/// <summary>What a participant or a helper is agreeing to. For a sealed session it shows only what the client has checked.</summary>
internal static class TermsView
{
    private const string Masked = "Sealed: each value is masked on its owner's device";

    public static void Show(Seat seat, Session session)
    {
        var terms = seat.Terms;
        var (name, agents, minAgents) = terms is null
            ? (session.Name, session.Progress.Agents, session.MinAgents)
            : (terms.Name, terms.AgentCount, terms.MinAgents);
        Terminal.Table(
            [
                ["Session", $"{name ?? "(no name)"} at {seat.Service}"],
                ["You are", $"{Faults.Quote(seat.Agent)}, a {Terminal.Word(seat.Role)}"],
                .. Terminal.Section("Asks for", seat.Fields.Select(field => $"{field.Key}: {Describe(field.Value)}")),
                .. Terminal.Section("Reveals", seat.Reveals),
                ["Needs", $"at least {minAgents:N0} of the {agents:N0} invited (minAgents)"],
                .. terms is { Helpers.Count: > 0 }
                    ? Terminal.Section("Helpers", TrustIn(terms).Lines)
                    : Terminal.Section("Neighbours", [Names.List(seat.GetNeighbours())]),
                ["Privacy", WhoCouldLearn(terms)],
            ],
            Console.Error);
        Warnings(seat, session).ToList().ForEach(Terminal.Warning);
    }

    public static string Describe(FieldSpec field) => field.Type switch
    {
        FieldType.Choice => $"one of {Names.List(field.Options!, most: 100)}",
        FieldType.Vector => $"{field.Length:N0} numbers from {field.Min} to {field.Max}, decimals: {field.Decimals}",
        _ => $"a number from {field.Min} to {field.Max}, decimals: {field.Decimals}",
    };

    private static HelperTrust TrustIn(SealedTerms terms) => new(terms.Helpers, terms.AgentCount, terms.PinnedKeys);

    private static string WhoCouldLearn(SealedTerms? terms) => terms switch
    {
        null => "Hosted: values go to the service as they are, so its operator could see them.",
        { Helpers.Count: > 0 } => $"{Masked}. {TrustIn(terms).Summary}",
        { Tolerate: 0 } => $"{Masked}, but the terms promise nothing against a curious agent.",
        _ => $"{Masked}, and stays hidden from the operator and a coalition of {terms.Tolerate:N0}.",
    };

    private static IEnumerable<string> Warnings(Seat seat, Session session)
    {
        if (seat.Service is { Scheme: "http", IsLoopback: false })
        {
            yield return "The invitation uses http, so anyone on the network can read and change what is sent.";
        }

        if (seat.Terms is not { } terms)
        {
            foreach (var warning in session.Privacy.Warnings ?? [])
            {
                yield return warning;
            }

            yield break;
        }

        if (!seat.IsFingerprinted)
        {
            yield return "The invitation has no fingerprint, so these terms are only the service's word.";
        }

        var pinned = terms.PinnedKeys.Select(pin => pin.Index).ToHashSet();
        if (terms.Helpers.Count > 0 ? !pinned.Any(index => index >= terms.AgentCount) : pinned.Count < terms.AgentCount)
        {
            yield return $"Unpinned keys: {(terms.Helpers.Count > 0 ? "no helper's key is" : "not every agent's key is")} pinned. "
                + "An operator who swapped in keys of its own could read the shares.";
        }
    }
}
