using System.Runtime.CompilerServices;
using System.Text;
using BlindMean.Client.Agents;
using BlindMean.Client.Http;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Series;

namespace BlindMean.Client;

public sealed partial class BlindMeanClient
{
    /// <summary>Creates a series once. Give an <paramref name="idempotencyKey"/> to make that hold across your own restarts too.</summary>
    public Task<Series> CreateSeriesAsync(SeriesSpec spec, string? idempotencyKey = null, CancellationToken cancellationToken = default) =>
        _connection.Send<Series>(Call.Post("v1/series").WithJson(spec).Once(idempotencyKey), cancellationToken);

    /// <summary>The tenant's series, newest first.</summary>
    public IAsyncEnumerable<Series> ListSeriesAsync(CancellationToken cancellationToken = default) =>
        _connection.List<Series>(Call.Get("v1/series"), cancellationToken);

    /// <summary>The series as it stands.</summary>
    public Task<Series> GetSeriesAsync(string seriesId, CancellationToken cancellationToken = default) =>
        RoutesOf(seriesId).GetSeries(cancellationToken);

    /// <summary>Erases a series, with its sessions and its results.</summary>
    public Task DeleteSeriesAsync(string seriesId, CancellationToken cancellationToken = default) =>
        _connection.Send(Call.Delete(RoutesOf(seriesId).Path), cancellationToken);

    /// <summary>
    /// Works out a sealed series' fingerprint from the spec that it was created with, and checks that the service holds the same terms.
    /// </summary>
    /// <exception cref="BlindMeanException"><c>terms-mismatch</c>: the service holds other terms.</exception>
    public async Task<string> VerifySeriesTermsAsync(string seriesId, SeriesSpec spec, CancellationToken cancellationToken = default)
    {
        var json = await RoutesOf(seriesId).GetTerms(cancellationToken).ConfigureAwait(false);
        string Held() => new SeriesAgreement(TermsJson.ReadSeries(json)).Fingerprint;
        string? Intended(NamedGraph? graph) =>
            SeriesPlan.From(spec, graph, Limits.Widest).TermsFor(seriesId) is { } terms ? new SeriesAgreement(terms).Fingerprint : null;
        return await Verify(spec, Intended, Held, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// Each member's and helper's lasting link. With the <paramref name="fingerprint"/> from <see cref="VerifySeriesTermsAsync"/>,
    /// every URL carries it, and a client that opens one refuses any session with another question or trust.
    /// </summary>
    public async IAsyncEnumerable<MemberInvitation> ListSeriesInvitationsAsync(
        string seriesId, string? fingerprint = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var call = Call.Get($"{RoutesOf(seriesId).Path}/invitations");
        await foreach (var invitation in _connection.List<MemberInvitation>(call, cancellationToken).ConfigureAwait(false))
        {
            yield return fingerprint is null ? invitation : invitation with
            {
                Url = (InvitationLink.Parse(invitation.Url) with { Session = seriesId, Fingerprint = fingerprint, IsMembers = true })
                    .ToUrl(),
            };
        }
    }

    /// <summary>Replaces the members and their links, from the next session on. Those who stay keep their tokens.</summary>
    public Task<Series> SetSeriesGraphAsync(string seriesId, GraphSpec graph, CancellationToken cancellationToken = default) =>
        _connection.Send<Series>(Call.Put($"{RoutesOf(seriesId).Path}/graph").WithJson(graph), cancellationToken);

    /// <summary>Opens the next session of a series that has no schedule.</summary>
    public Task<Session> OpenNextSessionAsync(
        string seriesId, string? idempotencyKey = null, CancellationToken cancellationToken = default) =>
        _connection.Send<Session>(Call.Post($"{RoutesOf(seriesId).Path}/sessions").Once(idempotencyKey), cancellationToken);

    /// <summary>The session with this number, once it has opened, however long that takes.</summary>
    public Task<Session> GetSeriesSessionAsync(string seriesId, int number, CancellationToken cancellationToken = default) =>
        RoutesOf(seriesId).AwaitSession(number, cancellationToken);

    /// <summary>Submits many members' readings to a hosted series. With <paramref name="close"/>, their sessions then close.</summary>
    public Task<SeriesReceipt> SubmitSeriesInputsAsync(
        string seriesId, IReadOnlyList<MemberInput> inputs, bool close = false, CancellationToken cancellationToken = default) =>
        _connection.Send<SeriesReceipt>(
            PostInputs(seriesId).Query("close", close ? "true" : null).WithJson(new SeriesBatch { Inputs = inputs }), cancellationToken);

    /// <summary>
    /// The same from a table file. <paramref name="options"/> are the route's query parameters, such as <c>timeColumn</c>.
    /// </summary>
    public Task<SeriesReceipt> SubmitSeriesTableAsync(
        string seriesId,
        ReadOnlyMemory<byte> file,
        IReadOnlyDictionary<string, string>? options = null,
        CancellationToken cancellationToken = default) =>
        _connection.Send<SeriesReceipt>(PostInputs(seriesId).Query(options).With(file), cancellationToken);

    /// <summary>A row for each session that starts at or after <paramref name="from"/> and before <paramref name="to"/>.</summary>
    public IAsyncEnumerable<SeriesResult> ListSeriesResultsAsync(
        string seriesId, DateTimeOffset? from = null, DateTimeOffset? to = null, CancellationToken cancellationToken = default) =>
        RoutesOf(seriesId).ListResults(from, to, cancellationToken);

    /// <summary>The same rows as one table that is safe to open in a spreadsheet.</summary>
    public async Task<string> GetSeriesCsvAsync(
        string seriesId, DateTimeOffset? from = null, DateTimeOffset? to = null, CancellationToken cancellationToken = default) =>
        Encoding.UTF8.GetString(await RoutesOf(seriesId).GetResultsCsv(from, to, cancellationToken).ConfigureAwait(false))
            .TrimStart('\ufeff');

    private SeriesRoutes RoutesOf(string seriesId) => new(_connection, seriesId);

    private Call PostInputs(string seriesId) => Call.Post($"{RoutesOf(seriesId).Path}/inputs").Once(key: null);
}
