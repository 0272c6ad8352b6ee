using System.Text.Json.Serialization;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Sessions;

/// <param name="WaitingFor">Some of the agents that a sealed round awaits.</param>
[Immutable]
public sealed record SessionSnapshot(SessionStatus Status, int Submitted, int[]? WaitingFor) : IJsonMessage;

/// <summary>The part of a session's status that the sealed rounds go by.</summary>
[Immutable]
public sealed record RoundView(RoundName? Round, AgentSet? Roster, int[]? LeftOut, Failure? Failure) : IJsonMessage
{
    /// <inheritdoc cref="SessionStatus.Sharers"/>
    public AgentSet? Sharers { get; init; }

    /// <inheritdoc cref="SessionStatus.MovedDeadline"/>
    public DateTimeOffset? MovedDeadline { get; init; }

    /// <summary>The roster before any later round left anyone out.</summary>
    [JsonIgnore]
    public AgentSet? RosterAtClose => LeftOut is { Length: > 0 } ? Roster?.With(LeftOut) : Roster;

    /// <summary>Refuses an agent that has no further part in the rounds.</summary>
    public void Admit(int agent, SessionRules rules)
    {
        if (Failure is not null)
        {
            throw Refusals.SessionFailed(Failure);
        }

        if (rules.RoleOf(agent) == Role.Participant && Roster?.Has(agent) == false)
        {
            var hasDroppedOut = rules.Form.NeedsParticipantsAfterClose && LeftOut?.Contains(agent) == true;
            throw hasDroppedOut ? Refusals.LeftOut() : Refusals.InputsClosed();
        }
    }
}
