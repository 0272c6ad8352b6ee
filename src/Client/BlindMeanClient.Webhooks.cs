using BlindMean.Client.Http;
using BlindMean.Contracts;

namespace BlindMean.Client;

public sealed partial class BlindMeanClient
{
    /// <summary>Creates a webhook once. Its <c>Secret</c> is shown only here, and on a repeat with the same key.</summary>
    public Task<Webhook> CreateWebhookAsync(
        WebhookSpec spec, string? idempotencyKey = null, CancellationToken cancellationToken = default) =>
        _connection.Send<Webhook>(Call.Post("v1/webhooks").WithJson(spec).Once(idempotencyKey), cancellationToken);

    /// <summary>The tenant's webhooks, each with its latest attempt.</summary>
    public IAsyncEnumerable<Webhook> ListWebhooksAsync(CancellationToken cancellationToken = default) =>
        _connection.List<Webhook>(Call.Get("v1/webhooks"), cancellationToken);

    /// <summary>A webhook as it stands.</summary>
    public Task<Webhook> GetWebhookAsync(string webhookId, CancellationToken cancellationToken = default) =>
        _connection.Send<Webhook>(Call.Get(WebhookPath(webhookId)), cancellationToken);

    /// <summary>Deletes a webhook, with the events that wait for it.</summary>
    public Task DeleteWebhookAsync(string webhookId, CancellationToken cancellationToken = default) =>
        _connection.Send(Call.Delete(WebhookPath(webhookId)), cancellationToken);

    private static string WebhookPath(string id) => $"v1/webhooks/{Call.Segment(id)}";
}
