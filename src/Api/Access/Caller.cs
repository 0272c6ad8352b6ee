using System.Security.Claims;
using BlindMean.Grains.Sessions;

namespace BlindMean.Api.Access;

[Flags]
internal enum KeyKind
{
    Admin = 1,
    Tenant = 2,
    Agent = 4,
}

/// <summary>Who presented a valid key. A route takes it as a parameter.</summary>
internal sealed class Caller : ClaimsPrincipal
{
    private Caller(KeyKind kind, string tenant, SessionProfile? session = null, int agent = -1)
        : base(new ClaimsIdentity(AccessSetup.Scheme)) => (Kind, Tenant, Session, Agent) = (kind, tenant, session, agent);

    public KeyKind Kind { get; }

    /// <summary>For an agent, the tenant that owns its session.</summary>
    public string Tenant { get; }

    /// <summary>An agent's session.</summary>
    public SessionProfile? Session { get; }

    /// <summary>An agent's index in its session.</summary>
    public int Agent { get; }

    public static Caller ForAdmin() => new(KeyKind.Admin, "");

    public static Caller ForTenant(string tenant) => new(KeyKind.Tenant, tenant);

    public static Caller ForAgent(SessionProfile session, int agent) => new(KeyKind.Agent, session.Definition.Tenant, session, agent);

    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(context.User as Caller);
}
