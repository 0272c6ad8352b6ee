using BlindMean.Api.Access;
using BlindMean.Api.Audit;
using BlindMean.Api.OpenApi;
using BlindMean.Api.Requests;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Grains;
using BlindMean.Grains.Audit;
using BlindMean.Grains.Webhooks;
using BlindMean.Protocol;
using BlindMean.Protocol.Webhooks;
using Microsoft.AspNetCore.Http.HttpResults;

namespace BlindMean.Api.Webhooks;

internal static class WebhookRoutes
{
    private const string Example = """{ "url": "https://app.example.org/blindmean", "events": ["session.completed", "session.failed"] }""";

    public static void MapWebhooks(this IEndpointRouteBuilder v1)
    {
        var webhooks = v1.MapGroup("/webhooks").WithTags("Webhooks").Allow(KeyKind.Tenant);
        webhooks.MapPost("", Create).Takes<WebhookSpec>(Example).IsIdempotent().Audited(AuditActions.WebhookCreated)
            .Refuses(FaultCode.InvalidUrl, FaultCode.PrivateAddress, FaultCode.UnknownEvent, FaultCode.QuotaExceeded, FaultCode.NotFound)
            .Doc(
                WebhookCallback.Operation,
                "Create a webhook",
                "From now on each of these events is sent to the URL at least once. Keep the reply's `secret`: no other call shows it.");
        webhooks.MapGet("", List).Doc("listWebhooks", "List webhooks", "In order of id, each with its latest attempt.");
        webhooks.MapGet("/{id}", Get).Doc("getWebhook", "Read a webhook", "With its latest attempt, and how many events wait.");
        webhooks.MapDelete("/{id}", Delete).Audited(AuditActions.WebhookDeleted)
            .Doc("deleteWebhook", "Delete a webhook", "The events that wait for it are erased too.");
    }

    private static async Task<Created<Webhook>> Create(
        HttpRequest request, Caller caller, RequestBodies bodies, HeavyWork heavy, Limits limits, IGrainFactory grains)
    {
        var body = await bodies.Bytes(request);
        var spec = await heavy.Run(body.Length, () => WebhookRules.Check(StrictJson.Read<WebhookSpec>(body, limits)));
        var (keyHash, requestHash) = Idempotency.Hashes(request, body);
        var webhook = await grains.Webhooks(caller.Tenant).Register(new WebhookRequest(Ids.New(), spec, keyHash, requestHash));
        return TypedResults.Created($"/v1/webhooks/{webhook.Id}", webhook);
    }

    private static async Task<Ok<Page<Webhook>>> List(Caller caller, [AsParameters] PageQuery page, IGrainFactory grains)
    {
        var (size, after) = (page.Size(), page.After is null || Ids.IsWellFormed(page.After) ? page.After : throw PageQuery.BadCursor());
        var rest = Array.FindAll(await grains.Webhooks(caller.Tenant).List(), webhook => string.CompareOrdinal(webhook.Id, after) > 0);
        return TypedResults.Ok(new Page<Webhook>([.. rest.Take(size)], rest.Length > size ? rest[size - 1].Id : null));
    }

    private static async Task<Ok<Webhook>> Get(string id, Caller caller, IGrainFactory grains) => TypedResults.Ok(
        Array.Find(await grains.Webhooks(caller.Tenant).List(), webhook => webhook.Id == id) ?? throw Refusals.NotFound("webhook"));

    private static async Task<NoContent> Delete(string id, Caller caller, IGrainFactory grains)
    {
        await grains.Webhooks(caller.Tenant).Unregister(id);
        return TypedResults.NoContent();
    }
}
