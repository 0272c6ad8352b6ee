using BlindMean.Api.Access;
using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Api.Sessions;

/// <summary>
/// A session as the API shows it. Statistics are not stored: they are derived here from the total that the agents learned.
/// </summary>
internal sealed class SessionViews(SessionCohorts cohorts)
{
    /// <summary>The reply to a creation, and to every repeat of it.</summary>
    public static Session AsCreated(SessionProfile session) => new()
    {
        Id = session.Id,
        Name = session.Definition.Name,
        Trust = session.Definition.Trust,
        Consensus = session.Definition.Consensus,
        State = SessionState.Collecting,
        Progress = new Progress { Agents = session.Definition.Participants, Round = session.Form.Rounds[0].ShownAs },
        Fields = session.Definition.Fields,
        Tolerate = session.Definition.Tolerate,
        MinAgents = session.Definition.MinAgents,
        Helpers = session.Definition.Helpers is [] ? null : session.Definition.Helpers,
        RoundTimeoutSeconds = session.Definition.RoundTimeoutSeconds,
        CreatedAt = session.Definition.CreatedAt,
        Deadline = session.Definition.Deadline,
        Privacy = session.Definition.Privacy,
    };

    public async Task<Session> Of(SessionProfile session, SessionSnapshot snapshot, Caller caller, bool withResult = true)
    {
        var status = snapshot.Status;
        var privacy = status.Privacy ?? session.Definition.Privacy;
        return AsCreated(session) with
        {
            State = status.State,
            Progress = new Progress
            {
                Agents = session.Definition.Participants,
                Submitted = snapshot.Submitted,
                Round = status.Round is null ? null : session.Form[status.Round].ShownAs,
                RoundDeadline = status.RoundDeadline,
                WaitingFor = await NamesOf(session, AwaitedAsSeenBy(caller, session, snapshot)),
                LeftOut = await NamesOf(session, status.LeftOut is [] ? null : status.LeftOut),
            },
            EndedAt = status.HasEnded ? status.Since : null,
            Privacy = status.Roster is null ? privacy : SessionPrivacy.AfterClose(privacy, status.Included),
            Result = withResult ? ResultOf(session, status) : null,
            Failure = status.Failure,
        };
    }

    public static SessionResult? ResultOf(SessionProfile session, SessionStatus status) => status.Total is null ? null : new()
    {
        Count = status.Included,
        Messages = status.Shares + status.Messages,
        Fields = session.Lanes.Decode(status.Total, status.Included),
    };

    /// <summary>While collecting, a list of participants that shrinks would tell any invitee who answered, and when.</summary>
    private static IEnumerable<int>? AwaitedAsSeenBy(Caller caller, SessionProfile session, SessionSnapshot snapshot) =>
        caller.Kind == KeyKind.Tenant || snapshot.Status.Roster is not null
            ? snapshot.WaitingFor
            : snapshot.WaitingFor?.Where(agent => session.Definition.RoleOf(agent) == Role.Helper);

    private async Task<string[]?> NamesOf(SessionProfile session, IEnumerable<int>? agents) =>
        agents is null ? null : (await cohorts.Names(session)).Of(agents);
}
