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
        var (keyHash, requestHash) = Hashes(request, body);
        return new LedgerEntry(kind, Ids.New(), now) { KeyHash = keyHash, RequestHash = requestHash };
    }

    /// <summary>What recognises a repeat of this request. Both are null if it has no key.</summary>
    public static (string? Key, string? Request) Hashes(HttpRequest request, ReadOnlySpan<byte> body)
    {
        if (KeyOf(request) is not { } key)
        {
            return default;
        }

        var target = Encoding.UTF8.GetBytes($"{request.Path}{request.QueryString}");
        return (Digest(Encoding.UTF8.GetBytes(key)), Digest([.. SHA256.HashData(body), .. target]));
    }

    private static string Digest(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 16);
}
