using BlindMean.Api.Sessions;
using BlindMean.Grains;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace BlindMean.Api.SignOn;

/// <summary>The OpenID Connect provider, and what its tokens may do. The link is read on every call, so unlinking is immediate.</summary>
internal sealed partial class Provider(IOptionsMonitor<JwtBearerOptions> options, IGrainFactory grains, ILogger<Provider> log)
{
    private const int MaxUserIdLength = 255;

    public static bool MayHaveIssued(string credential) => credential.AsSpan().Count('.') == 2;

    /// <summary>Its addresses and keys. The handler keeps them, and goes on using them while the provider is away.</summary>
    /// <exception cref="RefusedException"><c>unavailable</c>, if they have never been fetched.</exception>
    public async Task<OpenIdConnectConfiguration> Configuration()
    {
        try
        {
            return await options.Get(SignOnSetup.Scheme).ConfigurationManager!.GetConfigurationAsync(CancellationToken.None);
        }
        catch (InvalidOperationException failure)
        {
            Unreachable(failure.GetBaseException().Message);
            throw new RefusedException(
                FaultCode.Unavailable, "Authorization", "The service cannot reach its identity provider.", "Try again, or use a key.");
        }
    }

    /// <exception cref="RefusedException"><c>unauthenticated</c>, with the reason.</exception>
    public async Task<Grant> GrantOf(HttpContext context)
    {
        // First, because the handler would call a good token invalid while it lacks the keys.
        await Configuration();
        var verified = await context.AuthenticateAsync(SignOnSetup.Scheme);
        if (verified.Principal is not { } user)
        {
            throw Refusal(WhyInvalid(verified.Failure), "Sign in again, or get a new token for this service.");
        }

        // Entra ID gives each app its own sub for a user. Its oid is the one that an administrator can look up.
        if ((user.FindFirst("oid") ?? user.FindFirst("sub"))?.Value is not { Length: > 0 and <= MaxUserIdLength } id)
        {
            throw Refusal("The token does not say whose it is.", "Have the provider add the claim sub.");
        }

        var claims = user.Claims.GroupBy(claim => claim.Type, claim => claim.Value).ToDictionary(type => type.Key, type => type.ToArray());
        return await grains.SignOn().GrantsOf($"user:{id}", claims) switch
        {
            [var only] => only,
            [] => throw Refusal(
                "The token is valid, but no tenant is linked to its claims and roles.", "Ask the operator for a link, or for a role."),
            _ => throw Refusal("The token is linked to more than one tenant.", "Ask the operator to narrow the links, or use a key."),
        };
    }

    private static RefusedException Refusal(string message, string fix) => new(FaultCode.Unauthenticated, "Authorization", message, fix);

    private static string WhyInvalid(Exception? failure) => failure switch
    {
        SecurityTokenExpiredException => "The token has expired.",
        SecurityTokenInvalidAudienceException => "The token is for another audience.",
        SecurityTokenInvalidIssuerException => "The token is from another issuer.",
        _ => "The token is not one that this service's identity provider signed, or is not valid yet.",
    };

    [LoggerMessage(LogLevel.Warning, "The identity provider's configuration could not be fetched: {Reason}")]
    private partial void Unreachable(string reason);
}
