using BlindMean.Api.Access;
using BlindMean.Api.Audit;
using BlindMean.Api.OpenApi;
using BlindMean.Api.Requests;
using BlindMean.Api.Series;
using BlindMean.Api.Sessions;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Audit;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Series;
using BlindMean.Grains.Sessions;
using BlindMean.Hosting.Configuration;
using BlindMean.Protocol;
using BlindMean.Protocol.Sessions;
using Microsoft.AspNetCore.Http.HttpResults;

namespace BlindMean.Api.Invitations;

/// <summary>Listing and replacing invitations, of a session and of a series.</summary>
internal static class InvitationRoutes
{
    private const string Example = """{ "agent": "a" }""";

    private const string OldTokens = "The reply takes a second, after which the old token gets 401 everywhere. What it has sent stands.";

    public static void MapSessionInvitations(this IEndpointRouteBuilder sessions)
    {
        var invitations = sessions.MapGroup("/{id}/invitations").Allow(KeyKind.Tenant);
        sessions.MapGet("/{id}/invitations", ListOfSession).Allow(KeyKind.Tenant).Audited(AuditActions.InvitationsListed)
            .Doc("listInvitations", "List invitations", "A token and a link for each agent and helper. Give each to its holder alone.");
        invitations.MapPost("/reissue", ReissueOfSession).ReissuesOne().Doc("reissueInvitation", "Replace one invitation", OldTokens);
        invitations.MapPost("/reissue-all", (SessionScope session, HttpRequest request) => ReissueAll(session.Grain.Reissue, request))
            .IsIdempotent().Audited(AuditActions.InvitationsReissued)
            .Doc("reissueInvitations", "Replace all invitations", $"List them afterwards for the new ones. {OldTokens}");
    }

    public static void MapSeriesInvitations(this IEndpointRouteBuilder series)
    {
        var invitations = series.MapGroup("/{id}/invitations").Allow(KeyKind.Tenant);
        series.MapGet("/{id}/invitations", ListOfSeries).Allow(KeyKind.Tenant).Audited(AuditActions.InvitationsListed).Doc(
            "listSeriesInvitations",
            "List the members' invitations",
            "A lasting token and link for each member and helper. The token also works on each session that its holder belongs to.");
        invitations.MapPost("/reissue", ReissueOfSeries).ReissuesOne()
            .Doc("reissueSeriesInvitation", "Replace one member's invitation", OldTokens);
        invitations.MapPost("/reissue-all", (SeriesScope scope, HttpRequest request) => ReissueAll(scope.Grain.Reissue, request))
            .IsIdempotent().Audited(AuditActions.InvitationsReissued)
            .Doc("reissueSeriesInvitations", "Replace all members' invitations", $"List them afterwards for the new ones. {OldTokens}");
    }

    private static RouteHandlerBuilder ReissuesOne(this RouteHandlerBuilder route) => route.Takes<ReissueSpec>(Example).IsIdempotent()
        .Refuses(FaultCode.UnknownAgent, FaultCode.TooManyReissues).Audited(AuditActions.InvitationReissued);

    private static async Task<Ok<Page<Invitation>>> ListOfSession(
        SessionScope session, [AsParameters] PageQuery page, [AsParameters] Links links, SessionCohorts cohorts)
    {
        var (agents, next) = Invited(session.Profile, page);
        var reissues = await session.Grain.ReadReissues(known: 0) ?? Reissues.None;
        var names = await cohorts.Names(session.Profile);
        var joined = await cohorts.JoinedAmong(session.Profile, agents);
        return TypedResults.Ok(new Page<Invitation>(
            [.. agents.Select(agent => links.Of(session.Profile, agent, names, joined, reissues))], next));
    }

    private static async Task<Ok<Page<MemberInvitation>>> ListOfSeries(
        SeriesScope series, [AsParameters] PageQuery page, [AsParameters] Links links)
    {
        var graph = await series.PresentGraph();
        var (agents, next) = Invited(graph.Session, page);
        var reissues = await series.Grain.ReadReissues(known: 0) ?? Reissues.None;
        return TypedResults.Ok(
            new Page<MemberInvitation>([.. agents.Select(agent => links.Of(series.Profile, graph, agent, reissues))], next));
    }

    private static async Task<Ok<Invitation>> ReissueOfSession(
        SessionScope session, [AsParameters] Links links, RequestBodies bodies, SessionCohorts cohorts)
    {
        var names = await cohorts.Names(session.Profile);
        var agent = IndexOf(await bodies.Json<ReissueSpec>(links.Request), names, session.Profile);
        var reissues = await Reissue(session.Grain.Reissue, agent, links.Request);
        return TypedResults.Ok(links.Of(session.Profile, agent, names, await cohorts.JoinedAmong(session.Profile, [agent]), reissues));
    }

    private static async Task<Ok<MemberInvitation>> ReissueOfSeries(SeriesScope series, [AsParameters] Links links, RequestBodies bodies)
    {
        var graph = await series.PresentGraph();
        var agent = IndexOf(await bodies.Json<ReissueSpec>(links.Request), graph.Names, graph.Session);
        var reissues = await Reissue(series.Grain.Reissue, graph.MemberAt(agent), links.Request);
        return TypedResults.Ok(links.Of(series.Profile, graph, agent, reissues));
    }

    private static async Task<NoContent> ReissueAll(Func<int?, string, Task<Reissues>> store, HttpRequest request)
    {
        await Reissue(store, agent: null, request);
        return TypedResults.NoContent();
    }

    private static async Task<Reissues> Reissue(Func<int?, string, Task<Reissues>> store, int? agent, HttpRequest request)
    {
        var name = Convert.ToHexStringLower(Credentials.Hash(Idempotency.KeyOf(request) ?? Ids.New()), 0, 8);
        var reissues = await store(agent, name);
        await ReissueLeases.Outlast();
        return reissues;
    }

    private static int IndexOf(ReissueSpec spec, AgentNames names, SessionProfile session) =>
        names.Indices.TryGetValue(spec.Agent, out var agent) && agent != session.ServiceHelper ? agent : throw new RefusedException(
            FaultCode.UnknownAgent,
            "agent",
            $"{Faults.Quote(spec.Agent)} has no invitation.",
            "Give an id from the list of invitations. Only reissue-all stops the link of a member who has left a series.");

    /// <summary>A page of the agents that need an invitation: all but the service's own helper.</summary>
    private static (IEnumerable<int> Agents, string? Next) Invited(SessionProfile session, PageQuery page)
    {
        var (size, first) = (page.Size(), (int)page.Cursor(-1) + 1);
        var agents = Enumerable.Range(first, Math.Max(0, session.Definition.NodeCount - first))
            .Where(agent => agent != session.ServiceHelper)
            .Take(size + 1)
            .ToList();
        return (agents.Take(size), agents.Count > size ? PageQuery.Next(agents[size - 1]) : null);
    }

    /// <summary>Writes invitations, with links to where this request was sent.</summary>
    private readonly record struct Links(HttpRequest Request, Settings Settings)
    {
        public Invitation Of(SessionProfile session, int agent, AgentNames names, HashSet<int> joined, Reissues reissues)
        {
            var token = Credentials.AgentToken(session, agent, reissues);
            return new Invitation
            {
                Agent = names[agent],
                Role = session.Definition.RoleOf(agent),
                Token = token,
                Url = $"{JoinPage()}#session={session.Id}&token={token}",
                Submitted = joined.Contains(agent),
            };
        }

        public MemberInvitation Of(SeriesProfile series, GraphProfile graph, int agent, Reissues reissues)
        {
            var token = Credentials.MemberToken(series, graph.MemberAt(agent), reissues);
            return new MemberInvitation
            {
                Agent = graph.Names[agent],
                Role = graph.Session.Definition.RoleOf(agent),
                Token = token,
                Url = $"{JoinPage()}#series={series.Id}&token={token}",
            };
        }

        private string JoinPage() => $"{Settings.PublicUrl?.TrimEnd('/') ?? $"{Request.Scheme}://{Request.Host}{Request.PathBase}"}/join";
    }
}
