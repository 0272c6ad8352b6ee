using System.Runtime.InteropServices;
using System.Security.Cryptography;
using BlindMean.Api.Invitations;
using BlindMean.Api.Problems;
using BlindMean.Api.SignOn;
using BlindMean.Grains;
using BlindMean.Grains.Series;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol;
using Microsoft.AspNetCore.Authentication;

namespace BlindMean.Api.Access;

/// <summary>
/// Turns <c>Authorization: Bearer</c> into a <see cref="Caller"/>. A tenant key is checked on every call, so revoking it is
/// immediate.
/// </summary>
internal sealed class KeyAuthentication(
    OperatorKeys operatorKeys,
    IGrainFactory grains,
    SessionProfiles profiles,
    SeriesProfiles seriesProfiles,
    ReissueLeases leases,
    Provider? provider = null) : IAuthenticationHandler
{
    private const string Bearer = "Bearer ";

    private HttpContext _context = null!;

    /// <summary>Why a JWT was not taken. It is kept for the challenge, since a route such as /health needs no caller.</summary>
    private RefusedException? _refusal;

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        _context = context;
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        var header = _context.Request.Headers.Authorization.ToString();
        return header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) && await Identify(header[Bearer.Length..].Trim()) is { } caller
            ? AuthenticateResult.Success(new AuthenticationTicket(caller, AccessSetup.Scheme))
            : AuthenticateResult.NoResult();
    }

    public Task ChallengeAsync(AuthenticationProperties? properties)
    {
        _context.Response.Headers.WWWAuthenticate = AccessSetup.Scheme;
        return _context.Refuse(_refusal ?? new RefusedException(
            FaultCode.Unauthenticated,
            "Authorization",
            "The request has no valid key. A key stops working when it is revoked, and a token when it is reissued "
                + "or its session or series is erased.",
            "Send the header Authorization: Bearer <key>."));
    }

    public Task ForbidAsync(AuthenticationProperties? properties) => _context.Refuse(new RefusedException(
        FaultCode.WrongKey,
        "Authorization",
        $"This call does not take {AllowedKeys.Describe(((Caller)_context.User).Kind)}.",
        $"Use {AllowedKeys.Describe(_context.GetEndpoint()!.Metadata.GetRequiredMetadata<AllowedKeys>().Kinds)}."));

    private static bool SameText(string left, string right) =>
        CryptographicOperations.FixedTimeEquals(MemoryMarshal.AsBytes(left.AsSpan()), MemoryMarshal.AsBytes(right.AsSpan()));

    private async ValueTask<Caller?> Identify(string key)
    {
        if (Credentials.SeatOf(key) is var (id, agent))
        {
            return await profiles.Find(id) is { } session && await leases.Of(session) is { } reissues
                && SameText(key, Credentials.AgentToken(session, agent, reissues))
                ? Caller.ForAgent(session, agent)
                : null;
        }

        if (Credentials.MembershipOf(key) is var (seriesId, member))
        {
            return await seriesProfiles.Find(seriesId) is { } series && await leases.Of(series) is { } reissues
                && SameText(key, Credentials.MemberToken(series, member, reissues))
                ? Caller.ForMember(series, member)
                : null;
        }

        var hash = Credentials.Hash(key);
        if (Credentials.TenantOf(key) is { } tenant)
        {
            return await grains.Tenant(tenant).GrantOf(hash) is { } grant ? Caller.ForTenant(grant) : null;
        }

        if (operatorKeys.AdminKey is { } admin && CryptographicOperations.FixedTimeEquals(hash, Credentials.Hash(admin)))
        {
            return Caller.ForAdmin();
        }

        return provider is not null && Provider.MayHaveIssued(key) ? await SignedIn(provider) : null;
    }

    private async Task<Caller?> SignedIn(Provider issuer)
    {
        try
        {
            return Caller.ForTenant(await issuer.GrantOf(_context));
        }
        catch (RefusedException refusal)
        {
            _refusal = refusal;
            return null;
        }
    }
}
