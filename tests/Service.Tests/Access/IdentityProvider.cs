using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text.Json;
using BlindMean.Service.Tests.Cluster;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace BlindMean.Service.Tests.Access;

/// <summary>
/// npm's oidc-provider, which the shared services trust. It starts on first use. The tests hold its signing key, so they can
/// make a token that is wrong in one way only.
/// </summary>
public static class IdentityProvider
{
    private static readonly int Port = FreePorts.Next();
    private static readonly Lazy<RsaSecurityKey> Key = new(NewKey);
    private static readonly Lazy<Task<ChildProcess>> Process = new(Start);

    public static string Issuer { get; } = $"http://127.0.0.1:{Port}";

    public static string[] Settings =>
        [$"Oidc:Authority={Issuer}", "Oidc:Audience=blindmean", "Oidc:ClientId=pages", "Oidc:Scope=openid api"];

    /// <summary>Links the tenant to a group that is named like its id, with the roles "organiser" and "reader".</summary>
    public static async Task Link(TestTenant tenant)
    {
        await Process.Value;
        var link = $$"""{ "claims": { "groups": "{{tenant.Id}}" }, "fullRoles": ["organiser"], "readRoles": ["reader"] }""";
        await tenant.Admin.Put($"{tenant.Path}/sign-on", link).Expect(200);
    }

    /// <summary>An access token from the provider itself.</summary>
    public static async Task<string> Issue(string group, string role)
    {
        await Process.Value;
        using var form = new FormUrlEncodedContent(new Dictionary<string, string>
        {
            ["grant_type"] = "client_credentials",
            ["client_id"] = "daemon",
            ["client_secret"] = "for-tests-only",
            ["scope"] = "api",
            ["name"] = $"{group}.{role}",
        });
        return (string)(await new User(new Uri(Issuer), null).Post("/token", form).Expect(200))["access_token"];
    }

    /// <summary>An organiser's token, which is good unless <paramref name="spoil"/> changes it.</summary>
    public static string Forge(string group, Action<SecurityTokenDescriptor> spoil)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            Audience = "blindmean",
            NotBefore = DateTime.UtcNow.AddHours(-2),
            Expires = DateTime.UtcNow.AddHours(1),
            Claims = new Dictionary<string, object> { ["sub"] = "ada", ["groups"] = group, ["roles"] = "organiser" },
            SigningCredentials = new SigningCredentials(Key.Value, SecurityAlgorithms.RsaSha256),
        };
        spoil(token);
        return new JsonWebTokenHandler { SetDefaultTimesOnTokenCreation = false }.CreateToken(token);
    }

    public static RsaSecurityKey NewKey() => new(RSA.Create(2048)) { KeyId = "only" };

    public static async Task Stop()
    {
        if (Process is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            (await Process.Value).Dispose();
        }
    }

    private static async Task<ChildProcess> Start()
    {
        var key = Key.Value.Rsa.ExportParameters(includePrivateParameters: true);
        var numbers = new Dictionary<string, byte[]>
        {
            ["n"] = key.Modulus,
            ["e"] = key.Exponent,
            ["d"] = key.D,
            ["p"] = key.P,
            ["q"] = key.Q,
            ["dp"] = key.DP,
            ["dq"] = key.DQ,
            ["qi"] = key.InverseQ,
        };
        var jwk = numbers.ToDictionary(number => number.Key, number => Base64Url.EncodeToString(number.Value));
        (jwk["kty"], jwk["kid"]) = ("RSA", Key.Value.KeyId);
        var process = await AppTools.Start(
            "identity-provider.js", $"{Port}", JsonSerializer.Serialize(jwk), $"{(await Stores.Admin()).Url}");
        await process.WaitFor("is listening");
        return process;
    }
}
