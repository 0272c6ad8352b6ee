using System.Net;
using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Cli.Output;

/// <summary>Says why a command pauses while the client waits for room in a quota, which can take minutes.</summary>
internal sealed class QuotaNotice(HttpMessageHandler inner) : DelegatingHandler(inner)
{
    private int _hasSpoken;

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var response = await base.SendAsync(request, cancellationToken);
        if (response.StatusCode == HttpStatusCode.TooManyRequests
            && ProblemIn(await response.Content.ReadAsByteArrayAsync(cancellationToken)) is { Retryable: not false } problem
            && problem.Code == FaultCode.QuotaExceeded
            && Interlocked.Exchange(ref _hasSpoken, 1) == 0)
        {
            Terminal.Note($"Waiting for room, for two minutes at most. {problem.Detail}");
        }

        return response;
    }

    private static Problem? ProblemIn(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<Problem>(body, WireJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
