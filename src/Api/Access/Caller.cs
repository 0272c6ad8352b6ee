using System.Security.Claims;
using BlindMean.Grains.Series;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Tenants;

namespace BlindMean.Api.Access;

[Flags]
internal enum KeyKind
{
    Admin = 1,
    Tenant = 2,

    /// <summary>A tenant's read-only key, or a signed-in user with a role for reading. A route must name it to take it.</summary>
    Reader = 4,
    Agent = 8,
    Member = 16,
}

/// <summary>Who presented a valid key. A route takes it as a parameter.</summary>
internal sealed class Caller : ClaimsPrincipal
{
    private Caller(KeyKind kind, string tenant, SessionProfile? session = null, int agent = -1)
        : base(new ClaimsIdentity(AccessSetup.Scheme)) => (Kind, Tenant, Session, Agent) = (kind, tenant, session, agent);

    public KeyKind Kind { get; }

    /// <summary>For an agent or a member, the tenant that owns its session or its series.</summary>
    public string Tenant { get; }

    /// <summary>Names the admin, a tenant's key or a signed-in user in the audit log.</summary>
    public string Actor { get; private init; } = "";

    /// <summary>An agent's session.</summary>
    public SessionProfile? Session { get; }

    /// <summary>An agent's index in its session.</summary>
    public int Agent { get; }

    /// <summary>A member's series.</summary>
    public SeriesProfile? Series { get; private init; }

    /// <summary>A member's lasting number in its series.</summary>
    public int Member { get; private init; } = -1;

    public static Caller ForAdmin() => new(KeyKind.Admin, "") { Actor = "admin" };

    public static Caller ForTenant(Grant grant) =>
        new(grant.IsReadOnly ? KeyKind.Reader : KeyKind.Tenant, grant.Tenant) { Actor = grant.Actor };

    public static Caller ForAgent(SessionProfile session, int agent) => new(KeyKind.Agent, session.Definition.Tenant, session, agent);

    public static Caller ForMember(SeriesProfile series, int member) =>
        new(KeyKind.Member, series.Definition.Tenant) { Series = series, Member = member };

    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(context.User as Caller);

    /// <summary>Who the caller is in that session: a member is one of its agents. Null if the caller has no right to it.</summary>
    public async ValueTask<Caller?> In(SessionProfile session, SeriesProfiles profiles)
    {
        if (session.Definition.Tenant != Tenant || (Session is not null && Session.Id != session.Id))
        {
            return null;
        }

        if (Series is null)
        {
            return this;
        }

        return session.Definition.Series is { } slot && slot.Id == Series.Id
            && (await profiles.Graph(slot.Id, slot.Graph)).IndexOf(Member) is { } index
            ? ForAgent(session, index)
            : null;
    }
}
