using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Webhooks;
using Microsoft.Extensions.Options;

namespace BlindMean.Grains.Webhooks;

/// <summary>
/// Makes one attempt to deliver one event, signed as Standard Webhooks specifies. A tenant chose the URL, so only the status of the
/// reply is read.
/// </summary>
internal sealed class WebhookSender : IDisposable
{
    public const string Delivered = "delivered";

    private readonly WebhookSettings _settings;
    private readonly TimeProvider _clock;
    private readonly HttpMessageInvoker _http;

    public WebhookSender(IOptions<WebhookSettings> settings, TimeProvider clock)
    {
        (_settings, _clock) = (settings.Value, clock);
        _http = new HttpMessageInvoker(new SocketsHttpHandler
        {
            ConnectCallback = Connect,
            ConnectTimeout = _settings.Timeout,

            // A proxy or a redirect would reach an address that nobody has judged.
            UseProxy = false,
            AllowAutoRedirect = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        });
    }

    /// <exception cref="OperationCanceledException">The caller stopped it. Every other failure is an outcome.</exception>
    public async Task<WebhookAttempt> Send(string webhook, Uri url, byte[] secret, SessionEvent happened, CancellationToken stopped)
    {
        var now = _clock.GetUtcNow();
        WebhookAttempt Attempt(string outcome, string detail) =>
            new() { Time = now, Event = happened.Type, Session = happened.Session, Outcome = outcome, Detail = detail };

        using var request = Signed(url, secret, happened.IdFor(webhook), happened, now);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopped);
        patience.CancelAfter(_settings.Timeout);
        try
        {
            using var response = await _http.SendAsync(request, patience.Token);
            var status = (int)response.StatusCode;
            var attempt = status switch
            {
                >= 200 and < 300 => Attempt(Delivered, $"The receiver answered {status}."),
                >= 300 and < 400 => Attempt("redirected", $"The receiver answered {status}, a redirect. Use the final URL."),
                _ => Attempt("rejected", $"The receiver answered {status}. Only a status from 200 to 299 counts as delivered."),
            };
            return attempt with { Status = status };
        }
        catch (OperationCanceledException) when (!stopped.IsCancellationRequested)
        {
            return Attempt("timed-out", $"The receiver did not answer within {_settings.Timeout.TotalSeconds} seconds.");
        }
        catch (HttpRequestException failure) when (failure.InnerException is PrivateAddressException)
        {
            return Attempt("private-address", $"The host has no public address, so nothing was sent. {WebhookRules.PrivateAddressFix}");
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException)
        {
            return Attempt("unreachable", Explain(failure));
        }
    }

    public void Dispose() => _http.Dispose();

    private static HttpRequestMessage Signed(Uri url, byte[] secret, string id, SessionEvent happened, DateTimeOffset now)
    {
        var message = new WebhookMessage(happened.Type, happened.Time, new WebhookData(happened.Session));
        var body = JsonSerializer.SerializeToUtf8Bytes(message, WireJson.Options);
        var timestamp = now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        byte[] signed = [.. Encoding.ASCII.GetBytes($"{id}.{timestamp}."), .. body];
        return new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "User-Agent", "BlindMean" },
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", $"v1,{Convert.ToBase64String(HMACSHA256.HashData(secret, signed))}" },
            },
        };
    }

    /// <summary>In fixed words, since an exception's own can quote the reply or an address.</summary>
    private static string Explain(Exception failure) => failure switch
    {
        { InnerException: SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } } =>
            "The host's name could not be resolved.",
        HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
            "The TLS handshake failed. Check the receiver's certificate.",
        HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError } => "The receiver took no connection.",
        _ => "The receiver broke off, or did not answer in HTTP.",
    };

    /// <summary>Connects to the very addresses that it has judged, so a name cannot point elsewhere in between.</summary>
    private async ValueTask<Stream> Connect(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var host = context.DnsEndPoint.Host;
        var found = IPAddress.TryParse(host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(host, cancellation);
        var allowed = Array.FindAll(found, address => _settings.AllowPrivateAddresses || PublicAddresses.Contains(address));
        if (allowed.Length == 0)
        {
            throw new PrivateAddressException();
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private sealed class PrivateAddressException : Exception;
}
