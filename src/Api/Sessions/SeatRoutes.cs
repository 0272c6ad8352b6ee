using BlindMean.Api.Access;
using BlindMean.Api.OpenApi;
using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Cohorts;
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

    private static async Task<Ok<Page<Invitation>>> Invitations(
        SessionScope session, [AsParameters] PageQuery page, HttpRequest request, Settings settings, SessionCohorts cohorts)
    {
        var (profile, size, first) = (session.Profile, page.Size(), (int)page.Cursor(-1) + 1);
        await session.Snapshot();
        var names = await cohorts.Names(profile);
        var joined = await cohorts.Joined(profile);
        var site = settings.PublicUrl?.TrimEnd('/') ?? $"{request.Scheme}://{request.Host}{request.PathBase}";

        var agents = Enumerable.Range(first, Math.Max(0, profile.Definition.NodeCount - first)).Where(
            agent => agent != profile.ServiceHelper)
            .Take(size + 1).ToList();
        var items = agents.Take(size).Select(agent =>
        {
            var token = Credentials.AgentToken(profile, agent);
            return new Invitation
            {
                Agent = names[agent],
                Role = profile.Definition.RoleOf(agent),
                Token = token,
                Url = $"{site}/join#session={profile.Id}&token={token}",
                Submitted = joined.Has(agent),
            };
        });
        return TypedResults.Ok(new Page<Invitation>([.. items], agents.Count > size ? PageQuery.Next(agents[size - 1]) : null));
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
            Result = SessionViews.ResultOf(profile, snapshot.Status),
        });
    }
}
