using BlindMean.Contracts;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Webhooks;

namespace BlindMean.Grains.Webhooks;

/// <param name="Secret">Encrypted.</param>
internal sealed record StoredWebhook(
    string Id, string Url, string[] Events, DateTimeOffset CreatedAt, byte[] Secret, string? KeyHash, string? RequestHash)
{
    /// <summary>Silos' clocks differ a little, and an event too many is better than one too few.</summary>
    private static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    public static IRecordFormat<StoredWebhook[]> Format { get; } = new JsonFormat<StoredWebhook[]>("webhooks");

    public bool Wants(SessionEvent happened) => Events.Contains(happened.Type) && happened.Time > CreatedAt - ClockSkew;

    public override string ToString() => "[webhook]";
}

/// <param name="LastPage">The highest page that may hold events. It is raised before that page is written.</param>
internal sealed record OutboxState(int LastPage = 0, long Dropped = 0, WebhookAttempt? LastAttempt = null);

internal sealed record PendingEvent(SessionEvent Event, DateTimeOffset DueAt, int Attempts = 0);
