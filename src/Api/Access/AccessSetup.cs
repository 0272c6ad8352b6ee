using System.Threading.RateLimiting;
using BlindMean.Api.Invitations;
using BlindMean.Api.Problems;
using BlindMean.Hosting.Configuration;
using BlindMean.Protocol;
using Microsoft.AspNetCore.Authorization;

namespace BlindMean.Api.Access;

internal static class AccessSetup
{
    public const string Scheme = "Bearer";
    public const string PerTenant = "per-tenant";

    public static IServiceCollection AddAccess(this IServiceCollection services, Settings settings)
    {
        services.AddSingleton(new OperatorKeys { AdminKey = settings.AdminKey?.Trim() });
        services.AddAuthenticationCore(authentication =>
        {
            authentication.AddScheme<KeyAuthentication>(Scheme, null);
            authentication.DefaultScheme = Scheme;
        });
        services.AddSingleton<ReissueLeases>().AddTransient<KeyAuthentication>().AddAuthorization();

        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = settings.Rates.Burst,
            TokensPerPeriod = settings.Rates.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            AutoReplenishment = false,
        };
        return services.AddRateLimiter(limiter =>
        {
            // Agents have a bucket apart from their tenant's, so that one of them cannot lock the organiser out.
            limiter.AddPolicy(PerTenant, context => RateLimitPartition.GetTokenBucketLimiter(BucketOf((Caller)context.User), _ => bucket));
            limiter.OnRejected = async (rejected, _) => await rejected.HttpContext.Refuse(new RefusedException(
                FaultCode.RateLimited,
                "tenant",
                $"The tenant is past its {settings.Rates.RequestsPerSecond:N0} requests a second.",
                "Wait for Retry-After."));
        });
    }

    public static T Allow<T>(this T route, KeyKind kinds)
        where T : IEndpointConventionBuilder
    {
        // A member is an agent of each session that it belongs to, which SessionScope checks.
        kinds |= kinds.HasFlag(KeyKind.Agent) ? KeyKind.Member : default;
        var policy = new AuthorizationPolicyBuilder().RequireAssertion(
            context => context.User is Caller caller && kinds.HasFlag(caller.Kind));
        return route.RequireAuthorization(policy.Build()).WithMetadata(new AllowedKeys(kinds));
    }

    private static (string, KeyKind) BucketOf(Caller caller) =>
        (caller.Tenant, caller.Kind == KeyKind.Member ? KeyKind.Agent : caller.Kind);
}

/// <summary>The keys that a route takes, for its refusals and its documentation.</summary>
internal sealed record AllowedKeys(KeyKind Kinds)
{
    public static string Describe(KeyKind kinds) =>
        string.Join(" or ", Enum.GetValues<KeyKind>().Where(kind => kinds.HasFlag(kind)).Select(NameOf));

    private static string NameOf(KeyKind kind) => kind switch
    {
        KeyKind.Admin => "the admin key",
        KeyKind.Tenant => "a tenant key",
        KeyKind.Reader => "a read-only key",
        KeyKind.Member => "a member's token",
        _ => "an agent token",
    };
}
