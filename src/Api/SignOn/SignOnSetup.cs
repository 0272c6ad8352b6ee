using BlindMean.Hosting.Configuration;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;

namespace BlindMean.Api.SignOn;

internal static class SignOnSetup
{
    public const string Scheme = "Jwt";

    /// <summary>The handler is not the default scheme, so it runs only for a credential that is shaped like a JWT.</summary>
    public static IServiceCollection AddSignOn(this IServiceCollection services, OidcSettings oidc)
    {
        if (oidc.Authority is null)
        {
            return services;
        }

        // AddJwtBearer needs all of AddAuthentication, which would give each replica a key ring that it has no use for.
        services.AddWebEncoders().AddSingleton<Provider>();
        services.AddSingleton<IPostConfigureOptions<JwtBearerOptions>, JwtBearerPostConfigureOptions>();
        new AuthenticationBuilder(services).AddScheme<JwtBearerOptions, JwtBearerHandler>(Scheme, jwt =>
        {
            jwt.Authority = oidc.Authority;
            jwt.Audience = oidc.Audience;
            jwt.RequireHttpsMetadata = !new Uri(oidc.Authority).IsLoopback;
            jwt.BackchannelTimeout = TimeSpan.FromSeconds(10);

            // Links name claims as the provider spells them.
            jwt.MapInboundClaims = false;
            jwt.SaveToken = false;
            jwt.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
        });
        return services;
    }
}
