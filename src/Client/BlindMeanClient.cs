using System.Runtime.CompilerServices;
using System.Text.Json;
using BlindMean.Client.Agents;
using BlindMean.Client.Http;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Sessions;
using static BlindMean.Client.Http.Connection;

namespace BlindMean.Client;

/// <summary>
/// The REST API, for the holder of a tenant key, the admin key or an agent token. To take part in a session from an
/// invitation, use <see cref="AgentClient"/>. Safe to share between threads. Failures are <see cref="BlindMeanException"/>s.
/// </summary>
public sealed partial class BlindMeanClient
{
    private readonly Connection _connection;

    /// <summary>Makes a client; it connects on its first call.</summary>
    /// <param name="service">Such as <c>https://blindmean.example.org</c>.</param>
    /// <param name="key">The bearer key.</param>
    /// <param name="http">By default, one that all clients in the process share.</param>
    /// <param name="retryFor">How long a call is repeated while the service is busy or away; two minutes by default.</param>
    public BlindMeanClient(Uri service, string key, HttpClient? http = null, TimeSpan? retryFor = null) =>
        _connection = new Connection(new Transport(http, retryFor ?? Transport.DefaultRetryFor), service, key);

    /// <summary>Creates a session once. Give an <paramref name="idempotencyKey"/> to make that hold across your own restarts too.</summary>
    public Task<Session> CreateSessionAsync(
        SessionSpec spec, string? idempotencyKey = null, CancellationToken cancellationToken = default) =>
        _connection.Send<Session>(Call.Post("v1/sessions").WithJson(spec).Once(idempotencyKey), cancellationToken);

    /// <summary>The tenant's sessions, newest first.</summary>
    public IAsyncEnumerable<Session> ListSessionsAsync(SessionState? state = null, CancellationToken cancellationToken = default) =>
        FindSessionsAsync(new SessionFilter { State = state }, cancellationToken);

    /// <summary>The session as it stands.</summary>
    public Task<Session> GetSessionAsync(string sessionId, CancellationToken cancellationToken = default) =>
        _connection.Send<Session>(Call.Get(SessionPath(sessionId)), cancellationToken);

    /// <summary>Waits until the session has completed, however long that takes.</summary>
    /// <exception cref="SessionFailedException">The session ended with no result.</exception>
    public Task<Session> WaitForResultAsync(string sessionId, CancellationToken cancellationToken = default) =>
        _connection.WaitForResult(sessionId, cancellationToken);

    /// <summary>Stops collecting, and starts computing with those who have submitted.</summary>
    public Task<Session> CloseSessionAsync(string sessionId, CancellationToken cancellationToken = default) =>
        _connection.Send<Session>(Call.Post($"{SessionPath(sessionId)}/close"), cancellationToken);

    /// <summary>Stops the session and erases it.</summary>
    public Task DeleteSessionAsync(string sessionId, CancellationToken cancellationToken = default) =>
        _connection.Send(Call.Delete(SessionPath(sessionId)), cancellationToken);

    /// <summary>
    /// Works out a sealed session's fingerprint from the spec that it was created with, and checks that the service holds
    /// the same terms. A stored graph is fetched from the service, so list the edges in the spec to vouch for them too.
    /// </summary>
    /// <exception cref="BlindMeanException"><c>terms-mismatch</c>: the service holds other terms.</exception>
    public async Task<string> VerifyTermsAsync(string sessionId, SessionSpec spec, CancellationToken cancellationToken = default)
    {
        var held = await _connection.Send<JsonElement>(Call.Get($"{SessionPath(sessionId)}/terms"), cancellationToken)
            .ConfigureAwait(false);
        string? Intended(NamedGraph? graph) =>
            SessionPlan.From(spec, graph, Limits.Widest).TermsFor(sessionId) is { } terms ? new Agreement(terms).Fingerprint : null;
        return await Verify(spec, Intended, () => new Agreement(TermsJson.Read(held)).Fingerprint, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// Each agent's and helper's way in. With the <paramref name="fingerprint"/> from <see cref="VerifyTermsAsync"/>,
    /// every URL carries it, and a client that opens one refuses any other terms.
    /// </summary>
    public async IAsyncEnumerable<Invitation> ListInvitationsAsync(
        string sessionId, string? fingerprint = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var call = Call.Get($"{SessionPath(sessionId)}/invitations");
        await foreach (var invitation in _connection.List<Invitation>(call, cancellationToken).ConfigureAwait(false))
        {
            yield return fingerprint is null ? invitation : invitation with
            {
                Url = (InvitationLink.Parse(invitation.Url) with { Session = sessionId, Fingerprint = fingerprint }).ToUrl(),
            };
        }
    }

    /// <summary>Submits the values of the agent whose token this client holds, to a hosted session.</summary>
    public Task<Receipt> SubmitInputAsync(
        string sessionId,
        IReadOnlyDictionary<string, InputValue> values,
        string? idempotencyKey = null,
        CancellationToken cancellationToken = default) =>
        _connection.Send<Receipt>(
            Call.Put($"{SessionPath(sessionId)}/input").WithJson(new Input { Values = values }).Once(idempotencyKey), cancellationToken);

    /// <summary>Submits many agents' values to a hosted session. Agents that have submitted before are skipped.</summary>
    public Task<BatchReceipt> SubmitInputsAsync(
        string sessionId, IReadOnlyList<AgentInput> inputs, CancellationToken cancellationToken = default) =>
        _connection.Send<BatchReceipt>(
            Call.Post($"{SessionPath(sessionId)}/inputs").WithJson(new InputBatch { Inputs = inputs }), cancellationToken);

    /// <summary>
    /// The same from a table file. <paramref name="options"/> are the route's query parameters, such as <c>delimiter</c>.
    /// </summary>
    public Task<BatchReceipt> SubmitTableAsync(
        string sessionId,
        ReadOnlyMemory<byte> file,
        IReadOnlyDictionary<string, string>? options = null,
        CancellationToken cancellationToken = default) =>
        _connection.Send<BatchReceipt>(Call.Post($"{SessionPath(sessionId)}/inputs").Query(options).With(file), cancellationToken);

    /// <summary>The session as the agent whose token this client holds sees it.</summary>
    public Task<AgentView> GetAgentViewAsync(string sessionId, CancellationToken cancellationToken = default) =>
        _connection.Send<AgentView>(Call.Get($"{SessionPath(sessionId)}/me"), cancellationToken);

    /// <summary>One page of a completed session's masked values. Pass its <c>Next</c> as <paramref name="after"/> for the next.</summary>
    public Task<Transcript> GetTranscriptAsync(
        string sessionId, string? after = null, int? limit = null, CancellationToken cancellationToken = default) =>
        _connection.Send<Transcript>(
            Call.Get($"{SessionPath(sessionId)}/transcript").Query("after", after).Query("limit", limit), cancellationToken);

    /// <param name="intended">The fingerprint that the spec gives, with its stored graph if it names one.</param>
    private async Task<string> Verify(
        SessionSpec spec, Func<NamedGraph?, string?> intended, Func<string> held, CancellationToken cancellation)
    {
        var stored = spec.Graph.Id is { } id ? await GetGraphAsync(id, cancellation).ConfigureAwait(false) : null;
        try
        {
            var faults = new Faults();
            var graph = stored is null
                ? null
                : GraphSpecs.Read(new GraphSpec { Agents = stored.Agents, Edges = stored.Edges }, "graph", Limits.Widest, faults, []);
            faults.ThrowIfAny();
            var fingerprint = intended(graph);
            return fingerprint == held() ? fingerprint : throw new BlindMeanException(
                FaultCode.TermsMismatch,
                "The service holds other terms than this spec gives. Add to it whatever was given beside it at creation, such as noise. "
                    + "If the session was created from just this spec, do not use the session.");
        }
        catch (RefusedException refusal)
        {
            throw new BlindMeanException(refusal);
        }
    }
}
