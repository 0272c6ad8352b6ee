using BlindMean.Api.Audit;
using BlindMean.Api.OpenApi;
using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Audit;
using BlindMean.Hosting.Configuration;
using BlindMean.Protocol;
using Microsoft.AspNetCore.Http.HttpResults;

namespace BlindMean.Api.SignOn;

/// <summary>The admin's calls that link a tenant to the identity provider's claims.</summary>
internal static class SignOnRoutes
{
    private const int MaxItems = 10;

    private const string Example = """
        { "claims": { "groups": "acme" }, "fullRoles": ["Organiser"], "readRoles": ["Reader"] }
        """;

    public static void MapSignOn(this IEndpointRouteBuilder tenants)
    {
        tenants.MapPut("/{id}/sign-on", Link).Takes<SignOnLink>(Example).Audited(AuditActions.SignOnLinked)
            .Refuses(FaultCode.SignOnOff, FaultCode.AlreadyLinked)
            .Doc("linkSignOn", "Link a tenant to claims", "A JWT with these claims and one of these roles then acts for the tenant.");
        tenants.MapGet("/{id}/sign-on", Read).Doc("getSignOn", "Read a tenant's link", "404 if it has none.");
        tenants.MapDelete("/{id}/sign-on", Unlink).Audited(AuditActions.SignOnUnlinked)
            .Doc("unlinkSignOn", "Unlink a tenant", "Its users' tokens stop working at once. Its keys go on working.");
    }

    private static async Task<Ok<SignOnLink>> Link(
        string id, HttpRequest request, RequestBodies bodies, Settings settings, IGrainFactory grains)
    {
        if (settings.Oidc.Authority is null)
        {
            throw new RefusedException(
                FaultCode.SignOnOff,
                "service",
                "This service has no identity provider.",
                "Set BlindMean__Oidc__Authority and BlindMean__Oidc__Audience, and restart it.");
        }

        var link = Check(await bodies.Json<SignOnLink>(request));
        await grains.SignOn().Link(Ids.IsWellFormed(id) ? id : throw Refusals.NotFound("tenant"), link);
        return TypedResults.Ok(link);
    }

    private static async Task<Ok<SignOnLink>> Read(string id, IGrainFactory grains) =>
        TypedResults.Ok(await grains.SignOn().Read(id) ?? throw NoLink());

    private static async Task<NoContent> Unlink(string id, IGrainFactory grains) =>
        await grains.SignOn().Unlink(id) ? TypedResults.NoContent() : throw NoLink();

    private static RefusedException NoLink() =>
        new(FaultCode.NotFound, "path", "There is no such tenant, or it has no link.", "Check the id.");

    /// <returns>The link with its defaults filled in.</returns>
    private static SignOnLink Check(SignOnLink link)
    {
        link = link with { RolesClaim = link.RolesClaim ?? "roles", FullRoles = link.FullRoles ?? [], ReadRoles = link.ReadRoles ?? [] };
        var faults = new Faults();
        if (link.Claims.Count is 0 or > MaxItems)
        {
            faults.Add(
                FaultCode.InvalidValue,
                "claims",
                $"A link takes 1 to {MaxItems} claims.",
                "Name one that the provider controls and only this tenant's users have, such as a group.");
        }

        if (link.FullRoles.Count + link.ReadRoles.Count is 0 or > MaxItems)
        {
            faults.Add(
                FaultCode.InvalidValue, "fullRoles", $"A link takes 1 to {MaxItems} roles.", "Name them in fullRoles or readRoles.");
        }

        CheckTexts("claims", link.Claims.Keys.Concat(link.Claims.Values));
        CheckTexts("rolesClaim", [link.RolesClaim]);
        CheckTexts("fullRoles", link.FullRoles);
        CheckTexts("readRoles", link.ReadRoles);
        faults.ThrowIfAny();
        return link;

        void CheckTexts(string place, IEnumerable<string> texts)
        {
            if (!texts.All(text => Names.IsValid(text)))
            {
                faults.Add(FaultCode.InvalidName, place, "A name or a value is empty or too long.", Names.Rule);
            }
        }
    }
}
