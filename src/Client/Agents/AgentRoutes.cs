using System.Text.Json;
using BlindMean.Client.Http;
using BlindMean.Contracts;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Client.Agents;

/// <summary>The routes that an agent's token opens. Those of a later round wait for it.</summary>
internal sealed class AgentRoutes(Connection connection, string sessionId)
{
    private readonly string _path = Connection.SessionPath(sessionId);

    public Task<Session> GetSession(CancellationToken cancellation) => connection.Send<Session>(Call.Get(_path), cancellation);

    public Task<Session> WaitForResult(CancellationToken cancellation) => connection.WaitForResult(sessionId, cancellation);

    public Task<AgentView> GetView(CancellationToken cancellation) => connection.Send<AgentView>(Get("me"), cancellation);

    public async Task<SealedTerms> GetTerms(CancellationToken cancellation) =>
        TermsJson.Read(await connection.Send<JsonElement>(Get("terms"), cancellation).ConfigureAwait(false));

    public Task<Roster> GetRoster(CancellationToken cancellation) => connection.WhenReady<Roster>(Get("roster"), cancellation);

    public Task<Roster> GetSurvivors(CancellationToken cancellation) => connection.WhenReady<Roster>(
        Get("survivors"), cancellation);

    public Task<NeighbourKeys> GetKeys(CancellationToken cancellation) => connection.WhenReady<NeighbourKeys>(
        Get("keys"), cancellation);

    public IAsyncEnumerable<IncomingShare> GetShares(CancellationToken cancellation) =>
        connection.List<IncomingShare>(Get("shares"), cancellation);

    public Task<Receipt> PutInput(Input input, string idempotencyKey, CancellationToken cancellation) =>
        connection.Send<Receipt>(Put("input").WithJson(input).Once(idempotencyKey), cancellation);

    public Task<Receipt> PutUpload(byte[] upload, string idempotencyKey, CancellationToken cancellation) =>
        connection.Send<Receipt>(Put("upload").With(upload).Once(idempotencyKey), cancellation);

    /// <param name="attempt">A peer's: it keeps out a second device with the same pinned key. A helper draws nothing, and may move.</param>
    public Task PutKey(string publicKey, string? attempt, CancellationToken cancellation)
    {
        var call = Put("key").WithJson(new KeyUpload { PublicKey = publicKey });
        return connection.Send(attempt is null ? call : call.Once(attempt), cancellation);
    }

    public Task PutShares(ShareUpload shares, CancellationToken cancellation) =>
        connection.Send(Put("shares").WithJson(shares), cancellation);

    public Task PutPieces(ShareUpload pieces, CancellationToken cancellation) =>
        connection.Send(Put("pieces").WithJson(pieces), cancellation);

    public Task PutReview(Review review, CancellationToken cancellation) => connection.Send(
        Put("review").WithJson(review), cancellation);

    public Task PutMasked(byte[] masked, CancellationToken cancellation) => connection.Send(
        Put("masked").With(masked), cancellation);

    private Call Get(string route) => Call.Get($"{_path}/{route}");

    private Call Put(string route) => Call.Put($"{_path}/{route}");
}
