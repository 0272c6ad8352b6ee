using System.Collections.Concurrent;
using BlindMean.Client.Agents;
using BlindMean.Client.Http;
using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Client;

/// <summary>
/// Takes part in sessions from invitation URLs, which hold the service's address and the agent's token. Safe to share
/// between threads: agents that share one client also share one checked copy of a session's terms, and one wait per round.
/// </summary>
/// <param name="secrets">Where unfinished work is kept; <see cref="SecretStore.DefaultDirectory"/> by default.</param>
/// <param name="http">By default, one that all clients in the process share.</param>
/// <param name="retryFor">How long a call is repeated while the service is busy or away; two minutes by default.</param>
public sealed class AgentClient(SecretStore? secrets = null, HttpClient? http = null, TimeSpan? retryFor = null)
{
    private const int MaxRememberedSessions = 64;

    private readonly SecretStore _secrets = secrets ?? SecretStore.InDirectory(SecretStore.DefaultDirectory);
    private readonly Transport _transport = new(http, retryFor ?? Transport.DefaultRetryFor);
    private readonly ConcurrentDictionary<(Uri, string), SharedFetch<SharedSession>> _sessions = new();

    /// <summary>Takes part in a session of any kind and waits for its result. After a crash, the same call resumes.</summary>
    /// <exception cref="SessionFailedException">The session ended with no result.</exception>
    public async Task<Session> JoinAsync(
        string invitationUrl, IReadOnlyDictionary<string, InputValue> values, CancellationToken cancellationToken = default)
    {
        var seat = await OpenAsync(invitationUrl, key: null, cancellationToken).ConfigureAwait(false);
        return await seat.JoinAsync(values, submitted: null, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Reads and checks the session's terms, so that they can be shown. It sends nothing but the token.</summary>
    /// <param name="invitationUrl">The whole URL, with its fragment. A member's link stands for the open session of its series.</param>
    /// <param name="key">This agent's long-term key, if the session pins one for it.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public async Task<Seat> OpenAsync(string invitationUrl, PinnedKey? key = null, CancellationToken cancellationToken = default)
    {
        var link = InvitationLink.Parse(invitationUrl);
        if (link.IsMembers)
        {
            var member = await OpenMemberAsync(invitationUrl, key, cancellationToken).ConfigureAwait(false);
            return await member.OpenSeatAsync(number: null, cancellationToken).ConfigureAwait(false);
        }

        return new Seat(await Open(link, key, _secrets, cancellationToken).ConfigureAwait(false), link);
    }

    /// <summary>Reads and checks a series' terms, for all of a member's sessions. It sends nothing but the token.</summary>
    /// <param name="memberUrl">The member's link, with its fragment.</param>
    /// <param name="key">This member's long-term key, if the series pins one for it.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public async Task<Member> OpenMemberAsync(string memberUrl, PinnedKey? key = null, CancellationToken cancellationToken = default)
    {
        var link = InvitationLink.Parse(memberUrl);
        if (!link.IsMembers)
        {
            throw new BlindMeanException(FaultCode.InvalidInvitation, "This link is for a single session. A member's link has #series=.");
        }

        var routes = new SeriesRoutes(new Connection(_transport, link.Service, link.Token), link.Session);
        var enrolment = await Enrolment.Read(routes, link, key, _secrets, cancellationToken).ConfigureAwait(false);
        return new Member(this, routes, enrolment);
    }

    internal async Task<AgentContext> Open(InvitationLink link, PinnedKey? key, SecretStore store, CancellationToken cancellationToken)
    {
        var routes = new AgentRoutes(new Connection(_transport, link.Service, link.Token), link.Session);
        var saved = new SavedWork(store, link);
        if (_sessions.Count > MaxRememberedSessions)
        {
            _sessions.Clear();
        }

        try
        {
            var view = await routes.GetView(cancellationToken).ConfigureAwait(false);
            var session = await _sessions.GetOrAdd((link.Service, link.Session), _ => new SharedFetch<SharedSession>())
                .Get(() => SharedSession.Read(routes, cancellationToken), cancellationToken).ConfigureAwait(false);
            var agent = new AgentContext(routes, session, view, saved, key);
            SeatChecks.Check(link, agent);
            return agent;
        }
        catch (RefusedException refusal)
        {
            throw new BlindMeanException(refusal);
        }
        catch (BlindMeanException error) when (saved.IsOverAfter(error))
        {
            saved.Erase();
            throw;
        }
    }
}
