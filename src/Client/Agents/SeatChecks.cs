using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Client.Agents;

/// <summary>Holds what the service says against what the client knows by itself: the invitation, its key and its saved work.</summary>
internal static class SeatChecks
{
    public static void Check(InvitationLink link, AgentContext agent)
    {
        var agreement = agent.Session.Agreement;
        if (agreement is null && (link.Fingerprint is not null || agent.Pinned is not null))
        {
            throw Distrusted(
                FaultCode.TermsMismatch,
                "The invitation or the key is for a sealed session, and the service asks for the values in the clear.");
        }

        if (agreement is not null
            && (agreement.Terms.Session != link.Session || (link.Fingerprint ?? agreement.Fingerprint) != agreement.Fingerprint))
        {
            throw Distrusted(FaultCode.TermsMismatch, "The session's terms or pinned keys are not those of the invitation.");
        }

        if (agent.Saved.Start is { } start && (start.Fingerprint != agreement?.Fingerprint || start.Index != agent.Index))
        {
            throw Distrusted(
                FaultCode.TermsMismatch,
                "The session's terms, or this agent's place in it, have changed since this agent began.");
        }

        if (agreement is not null)
        {
            CheckSeat(agreement, agent.View);
            CheckKey(agreement.PinnedKeyOf(agent.Index), agent.Pinned?.PublicKey);
        }
    }

    private static void CheckSeat(Agreement agreement, AgentView view)
    {
        var role = view.Index < agreement.Terms.AgentCount ? Role.Participant : Role.Helper;
        var name = agreement.Terms.NameOf(view.Index) ?? (role == Role.Participant ? view.Agent : null);
        if (view.Index < 0 || view.Role != role || view.Agent != name)
        {
            throw Distrusted(FaultCode.WrongSeat, "The service gives this agent a place that the terms do not.");
        }
    }

    public static void CheckKey(string? pinned, string? given)
    {
        if (pinned != given)
        {
            var (message, fix) = (pinned, given) switch
            {
                (null, _) => ("The session pins no key for this agent.", "Leave the key out, or ask the organiser to pin it."),
                (_, null) => ("The session pins a key for this agent.", "Give that key; on the command line, with --key FILE."),
                _ => ("The session pins another key for this agent.", "Give the key whose public half the organiser has."),
            };
            throw new RefusedException(FaultCode.KeyNotPinned, "key", message, fix);
        }
    }

    private static RefusedException Distrusted(FaultCode code, string message) => new(code, "terms", message, Agreement.Distrust);
}
