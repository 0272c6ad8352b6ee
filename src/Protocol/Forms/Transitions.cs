using BlindMean.Contracts;

namespace BlindMean.Protocol.Forms;

/// <summary>
/// Decides when a session stops waiting for the outside world: the close, and each round before and after it. It is a pure
/// function. The session's grain gathers the facts, stores the answer, and asks again.
/// </summary>
public static class Transitions
{
    /// <summary>The status that follows, or null to go on waiting.</summary>
    /// <param name="facts">
    /// They may lag behind, except in two cases. For a status that <see cref="SessionStatus.IsClosing"/> they must come from
    /// closed cohorts, and past the round's deadline they must be fresh.
    /// </param>
    public static SessionStatus? Next(SessionRules rules, SessionStatus status, Facts facts, DateTimeOffset now)
    {
        if (status.HasEnded || status.IsComputing)
        {
            return null;
        }

        if (status.IsClosing)
        {
            return Close(rules, status, facts, now);
        }

        var round = rules.Form[status.Round];
        return round.IsBeforeClose ? Collect(round, rules, status, facts, now) : Play(round, rules, status, facts, now);
    }

    /// <summary>Nothing is masked for consensus, and no helper answers, unless the roster has enough inputs.</summary>
    internal static SessionStatus WithRoster(this SessionStatus status, SessionRules rules, IEnumerable<int> members)
    {
        var roster = AgentSet.Of(rules.Participants, members);
        status = status with { Roster = roster, Shares = rules.Form.SharesSent(rules, roster.Count) };
        if (roster.Count >= rules.MinAgents)
        {
            return status;
        }

        return status.Fail(
            FaultCode.TooFewInputs,
            $"A result needs {rules.MinAgents:N0} inputs, and the session closed with {roster.Count:N0} that count.");
    }

    private static SessionStatus? Collect(Round round, SessionRules rules, SessionStatus status, Facts facts, DateTimeOffset now)
    {
        if (rules.Form.After(round) is { IsBeforeClose: true } next && !round.Awaited(rules, status, facts).Any())
        {
            return status with { Round = next.Name };
        }

        if (facts[Step.Joined].CountBelow(rules.NodeCount) == rules.NodeCount)
        {
            return Close(rules, status, facts, now);
        }

        // The decision to close is stored before any cohort closes, so that a crash cannot leave half of them open.
        var hasEnough = rules.CloseAfter is { } enough && facts[Step.Joined].CountBelow(rules.Participants) >= enough;
        return hasEnough || now >= status.DeadlineUnder(rules) ? status with { State = SessionState.Masking } : null;
    }

    private static SessionStatus Close(SessionRules rules, SessionStatus status, Facts facts, DateTimeOffset now)
    {
        var joined = facts[Step.Joined].Members.Where(agent => agent < rules.Participants);
        status = (status with { State = SessionState.Masking }).WithRoster(rules, joined);
        status = rules.Form.AtClose(rules, status, facts);
        return Begin(rules.Form.Rounds.FirstOrDefault(round => !round.IsBeforeClose), rules, status, now);
    }

    private static SessionStatus? Play(Round round, SessionRules rules, SessionStatus status, Facts facts, DateTimeOffset now)
    {
        int[] absent = [.. round.Awaited(rules, status, facts)];
        if (absent.Length > 0 && now < status.RoundDeadline && !round.CanDoWithout(rules, status, absent))
        {
            return null;
        }

        status = absent.Length == 0 ? round.Complete(rules, status, facts) : round.Late(rules, status, absent);
        return Begin(rules.Form.After(round), rules, status, now);
    }

    private static SessionStatus Begin(Round? round, SessionRules rules, SessionStatus status, DateTimeOffset now) =>
        round is null || status.HasEnded
            ? status with { Round = null, RoundDeadline = null }
            : status with { Round = round.Name, RoundDeadline = now.AddSeconds(rules.RoundTimeoutSeconds!.Value) };
}
