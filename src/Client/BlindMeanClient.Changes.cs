using BlindMean.Client.Agents;
using BlindMean.Client.Http;
using BlindMean.Contracts;
using static BlindMean.Client.Http.Connection;

namespace BlindMean.Client;

public sealed partial class BlindMeanClient
{
    /// <summary>The tenant's sessions that match every member of the filter, newest first.</summary>
    public IAsyncEnumerable<Session> FindSessionsAsync(SessionFilter filter, CancellationToken cancellationToken = default) =>
        _connection.List<Session>(filter.AddTo(Call.Get("v1/sessions")), cancellationToken);

    /// <summary>Moves the deadline of a session that is collecting, to an earlier time or a later one.</summary>
    public Task<Session> MoveDeadlineAsync(string sessionId, DateTimeOffset deadline, CancellationToken cancellationToken = default) =>
        _connection.Send<Session>(
            Call.Patch(SessionPath(sessionId)).WithJson(new SessionChange { Deadline = deadline }), cancellationToken);

    /// <summary>
    /// Gives one agent a new invitation, and stops its old token. The <paramref name="fingerprint"/> is as for
    /// <see cref="ListInvitationsAsync"/>.
    /// </summary>
    public async Task<Invitation> ReissueInvitationAsync(
        string sessionId, string agent, string? fingerprint = null, CancellationToken cancellationToken = default)
    {
        var call = Reissue(SessionPath(sessionId), agent);
        var invitation = await _connection.Send<Invitation>(call, cancellationToken).ConfigureAwait(false);
        return fingerprint is null ? invitation : invitation with
        {
            Url = (InvitationLink.Parse(invitation.Url) with { Session = sessionId, Fingerprint = fingerprint }).ToUrl(),
        };
    }

    /// <summary>The same for one member of a series.</summary>
    public async Task<MemberInvitation> ReissueSeriesInvitationAsync(
        string seriesId, string agent, string? fingerprint = null, CancellationToken cancellationToken = default)
    {
        var call = Reissue(RoutesOf(seriesId).Path, agent);
        var invitation = await _connection.Send<MemberInvitation>(call, cancellationToken).ConfigureAwait(false);
        return fingerprint is null ? invitation : invitation with
        {
            Url = (InvitationLink.Parse(invitation.Url) with { Session = seriesId, Fingerprint = fingerprint, IsMembers = true }).ToUrl(),
        };
    }

    /// <summary>Stops every token of a session. List its invitations afterwards for the new ones.</summary>
    public Task ReissueAllInvitationsAsync(string sessionId, CancellationToken cancellationToken = default) =>
        _connection.Send(ReissueAll(SessionPath(sessionId)), cancellationToken);

    /// <summary>Stops every member's token. List the series' invitations afterwards for the new ones.</summary>
    public Task ReissueAllSeriesInvitationsAsync(string seriesId, CancellationToken cancellationToken = default) =>
        _connection.Send(ReissueAll(RoutesOf(seriesId).Path), cancellationToken);

    private static Call Reissue(string path, string agent) =>
        Call.Post($"{path}/invitations/reissue").WithJson(new ReissueSpec { Agent = agent }).Once(key: null);

    private static Call ReissueAll(string path) => Call.Post($"{path}/invitations/reissue-all").Once(key: null);
}
