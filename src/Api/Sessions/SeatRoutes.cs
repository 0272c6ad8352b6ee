using BlindMean.Api.Access;
using BlindMean.Api.OpenApi;
using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Sessions;
using BlindMean.Hosting.Configuration;
using Microsoft.AspNetCore.Http.HttpResults;

namespace BlindMean.Api.Sessions;

/// <summary>Who is in a session: all of them for the tenant, and its own seat for an agent.</summary>
internal static class SeatRoutes
{
    public static void MapSeats(this IEndpointRouteBuilder sessions)
    {
        sessions.MapGet("/{id}/invitations", Invitations).Allow(KeyKind.Tenant)
            .Doc("listInvitations", "List invitations", "A token and a link for each agent and helper. Give each to its holder alone.");
        sessions.MapGet("/{id}/me", Me).Allow(KeyKind.Agent)
            .Doc("getMe", "Read one agent's view", "Its neighbours and, at the end, the result that its grain learned. Never its input.");
    }

    /// <summary>A page of the agents that need an invitation: all but the service's own helper.</summary>
    public static (IEnumerable<int> Agents, string? Next) Invited(SessionProfile session, PageQuery page)
    {
        var (size, first) = (page.Size(), (int)page.Cursor(-1) + 1);
        var agents = Enumerable.Range(first, Math.Max(0, session.Definition.NodeCount - first))
            .Where(agent => agent != session.ServiceHelper)
            .Take(size + 1)
            .ToList();
        return (agents.Take(size), agents.Count > size ? PageQuery.Next(agents[size - 1]) : null);
    }

    public static string JoinPage(HttpRequest request, Settings settings) =>
        $"{settings.PublicUrl?.TrimEnd('/') ?? $"{request.Scheme}://{request.Host}{request.PathBase}"}/join";

    private static async Task<Ok<Page<Invitation>>> Invitations(
        SessionScope session, [AsParameters] PageQuery page, HttpRequest request, Settings settings, SessionCohorts cohorts)
    {
        var profile = session.Profile;
        var (agents, next) = Invited(profile, page);
        await session.Snapshot();
        var names = await cohorts.Names(profile);
        var joined = await cohorts.Joined(profile);
        var joinPage = JoinPage(request, settings);
        var items = agents.Select(agent =>
        {
            var token = Credentials.AgentToken(profile, agent);
            return new Invitation
            {
                Agent = names[agent],
                Role = profile.Definition.RoleOf(agent),
                Token = token,
                Url = $"{joinPage}#session={profile.Id}&token={token}",
                Submitted = joined.Has(agent),
            };
        });
        return TypedResults.Ok(new Page<Invitation>([.. items], next));
    }

    private static async Task<Ok<AgentView>> Me(SessionScope session, SessionCohorts cohorts)
    {
        var (profile, agent) = (session.Profile, session.Caller.Agent);
        var snapshot = await session.Snapshot();
        var names = await cohorts.Names(profile);
        return TypedResults.Ok(new AgentView
        {
            Agent = names[agent],
            Index = agent,
            Role = profile.Definition.RoleOf(agent),
            Submitted = await session.CallerHasJoined(),
            Neighbours = names.Of(await session.OwnAgent.Neighbours()),

            // A session completes only when every agent's grain has reported this very total.
            Result = profile.ResultOf(snapshot.Status),
        });
    }
}
