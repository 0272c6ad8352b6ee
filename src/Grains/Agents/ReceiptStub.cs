using System.Security.Cryptography;
using System.Text;

namespace BlindMean.Grains.Agents;

/// <summary>
/// Lets a repeat with the same Idempotency-Key get the first receipt. It is a MAC of the receipt's one bit, "rounded",
/// under that key: so inputs are never compared, and without the key the stub does not tell even that bit.
/// </summary>
internal static class ReceiptStub
{
    public static byte[] For(string? idempotencyKey, bool rounded, string agentKey) => idempotencyKey is null
        ? []
        : HMACSHA256.HashData(Encoding.UTF8.GetBytes(idempotencyKey), Encoding.ASCII.GetBytes($"{agentKey} {(rounded ? 1 : 0)}"));

    /// <returns>The first receipt's "rounded", or null if this key is not the first one.</returns>
    public static bool? Match(byte[] stub, string? idempotencyKey, string agentKey)
    {
        bool IsFor(bool rounded) => CryptographicOperations.FixedTimeEquals(stub, For(idempotencyKey, rounded, agentKey));
        return idempotencyKey is not null && (IsFor(true) || IsFor(false)) ? IsFor(true) : null;
    }
}
