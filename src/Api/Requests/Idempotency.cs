using System.Security.Cryptography;
using System.Text;
using BlindMean.Grains;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;

namespace BlindMean.Api.Requests;

internal static class Idempotency
{
    public const string Header = "Idempotency-Key";

    private const int MaxKeyLength = 255;

    public static string? KeyOf(HttpRequest request) => request.Headers[Header].ToString() switch
    {
        "" => null,
        { Length: <= MaxKeyLength } key => key,
        _ => throw new RefusedException(
            FaultCode.InvalidParameter, Header, "It is too long.", $"Use at most {MaxKeyLength} characters, such as a UUID."),
    };

    /// <summary>A ledger entry under a new id, which remembers the request if it has a key.</summary>
    public static LedgerEntry Claim(Holding kind, HttpRequest request, ReadOnlySpan<byte> body, DateTimeOffset now)
    {
        var entry = new LedgerEntry(kind, Ids.New(), now);
        return KeyOf(request) is not { } key ? entry : entry with
        {
            KeyHash = Digest(Encoding.UTF8.GetBytes(key)),
            RequestHash = Digest([.. SHA256.HashData(body), .. Encoding.UTF8.GetBytes($"{request.Path}{request.QueryString}")]),
        };
    }

    private static string Digest(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 16);
}
