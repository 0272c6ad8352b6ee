using System.ComponentModel.DataAnnotations;

namespace BlindMean.Hosting.Configuration;

/// <summary>Single sign-on through an OpenID Connect provider. It is off without <see cref="Authority"/>; see docs/access.md.</summary>
public sealed class OidcSettings
{
    /// <summary>The provider's issuer, under which it publishes <c>/.well-known/openid-configuration</c>.</summary>
    [CustomValidation(typeof(OidcSettings), nameof(CheckAuthority))]
    public string? Authority { get; set; }

    /// <summary>What a token's <c>aud</c> must be.</summary>
    public string? Audience { get; set; }

    /// <summary>The public client that the pages sign in as. Without it they offer only keys.</summary>
    public string? ClientId { get; set; }

    /// <summary>What the pages ask the provider for, with spaces between.</summary>
    public string Scope { get; set; } = "openid";

    /// <summary>Whoever could alter the provider's keys on their way could act for every linked tenant.</summary>
    public static ValidationResult? CheckAuthority(string authority) =>
        Uri.TryCreate(authority, UriKind.Absolute, out var url) && url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
            ? ValidationResult.Success
            : new ValidationResult("Write the provider's address, with https://. Plain http:// serves only on loopback.");

    internal IEnumerable<string> Faults()
    {
        if (Authority is not null && Audience is null)
        {
            yield return "BlindMean__Oidc__Audience is missing. Without it, a token for any other app would be accepted.";
        }

        if (Audience is not null && Audience == ClientId)
        {
            yield return "BlindMean__Oidc__Audience is the same as ClientId, so an ID token would pass for an access token. "
                + "Register the API apart from the client, and give the API's id as the audience.";
        }

        if (Authority is null && (Audience ?? ClientId) is not null)
        {
            yield return "BlindMean__Oidc__Authority is missing. Set it to the provider's address, or remove the other Oidc settings.";
        }
    }
}
