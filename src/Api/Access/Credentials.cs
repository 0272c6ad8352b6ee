using System.Buffers.Binary;
using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using BlindMean.Grains;
using BlindMean.Grains.Series;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Api.Access;

/// <summary>
/// The four kinds of key. Each is a prefix, which secret scanners can match, and then base64url:
/// <code>
/// bm_admin_   32 random bytes
/// bm_tenant_  tenant id (16) | 26 random bytes; stored as its SHA-256
/// bm_agent_   session id (16) | agent index (4) | HMAC-SHA-256 of both under the session's token key (first 16); not stored
/// bm_member_  series id (16) | member number (4) | the same, under the series' token key
/// </code>
/// Once an invitation has been replaced, its HMAC also covers its generation (4), which the token does not hold.
/// </summary>
internal static class Credentials
{
    private const string TenantPrefix = "bm_tenant_";
    private const string AgentPrefix = "bm_agent_";
    private const string MemberPrefix = "bm_member_";
    private const int TenantSecretLength = 26;
    private const int SignedLength = Ids.ByteLength + sizeof(int);
    private const int MacLength = 16;

    public static string NewAdminKey() => "bm_admin_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static string NewTenantKey(string tenant) =>
        TenantPrefix + Base64Url.EncodeToString([.. Convert.FromHexString(tenant), .. RandomNumberGenerator.GetBytes(TenantSecretLength)]);

    public static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    public static StoredKey ToStore(string tenantKey, TimeProvider clock) => new(Ids.New(), Hash(tenantKey), clock.GetUtcNow());

    /// <summary>The tenant that a key claims to be of.</summary>
    public static string? TenantOf(string key) =>
        Decode(key, TenantPrefix, Ids.ByteLength + TenantSecretLength) is { } bytes
            ? Convert.ToHexStringLower(bytes, 0, Ids.ByteLength)
            : null;

    public static string AgentToken(SessionProfile session, int agent, Reissues reissues) =>
        Sign(AgentPrefix, session.Id, agent, reissues.GenerationOf(agent), session.Definition.TokenKey);

    public static string MemberToken(SeriesProfile series, int member, Reissues reissues) =>
        Sign(MemberPrefix, series.Id, member, reissues.GenerationOf(member), series.Definition.TokenKey);

    /// <summary>The seat that a token claims; compare with <see cref="AgentToken"/> to believe it.</summary>
    public static (string Session, int Agent)? SeatOf(string token) => ClaimOf(token, AgentPrefix);

    /// <summary>The membership that a token claims; compare with <see cref="MemberToken"/> to believe it.</summary>
    public static (string Series, int Member)? MembershipOf(string token) => ClaimOf(token, MemberPrefix);

    private static string Sign(string prefix, string id, int number, int generation, byte[] key)
    {
        Span<byte> token = stackalloc byte[SignedLength + HMACSHA256.HashSizeInBytes];
        Convert.FromHexString(id, token, out _, out _);
        BinaryPrimitives.WriteInt32LittleEndian(token[Ids.ByteLength..], number);
        BinaryPrimitives.WriteInt32LittleEndian(token[SignedLength..], generation);
        ReadOnlySpan<byte> signed = [.. token[..(generation == 0 ? SignedLength : SignedLength + sizeof(int))]];
        HMACSHA256.HashData(key, signed, token[SignedLength..]);
        return prefix + Base64Url.EncodeToString(token[..(SignedLength + MacLength)]);
    }

    private static (string, int)? ClaimOf(string token, string prefix) => Decode(token, prefix, SignedLength + MacLength) is { } bytes
        ? (Convert.ToHexStringLower(bytes, 0, Ids.ByteLength), BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Ids.ByteLength)))
        : null;

    private static byte[]? Decode(string key, string prefix, int length) =>
        key.StartsWith(prefix, StringComparison.Ordinal) && Base64Url.IsValid(key.AsSpan(prefix.Length), out var decoded)
            && decoded == length
            ? Base64Url.DecodeFromChars(key.AsSpan(prefix.Length))
            : null;
}
