namespace BlindMean.Contracts;

/// <summary>The events that a webhook can hear of. They are text and not an enumeration, because more may be added.</summary>
public static class WebhookEvents
{
    /// <summary>A session has its result.</summary>
    public const string SessionCompleted = "session.completed";

    /// <summary>A session ended with no result.</summary>
    public const string SessionFailed = "session.failed";

    /// <summary>A session has begun a round that waits for a helper other than the service's own.</summary>
    public const string SessionNeedsHelper = "session.needs-helper";
}

/// <summary>A webhook to create.</summary>
public sealed record WebhookSpec
{
    /// <summary>Where to POST each event: an https or http URL of up to 2,000 characters.</summary>
    public required string Url { get; init; }

    /// <summary>Any of <c>session.completed</c>, <c>session.failed</c> and <c>session.needs-helper</c>. All three by default.</summary>
    public IReadOnlyList<string>? Events { get; init; }
}

/// <summary>An address that hears of the tenant's sessions.</summary>
public sealed record Webhook
{
    /// <summary>The webhook's id.</summary>
    public required string Id { get; init; }

    /// <summary>Where its events go.</summary>
    public required string Url { get; init; }

    /// <summary>The events that it hears of.</summary>
    public required IReadOnlyList<string> Events { get; init; }

    /// <summary>When it was created.</summary>
    public DateTimeOffset CreatedAt { get; init; }

    /// <summary>Verifies the signatures, with any Standard Webhooks library. Shown only on creation.</summary>
    public string? Secret { get; init; }

    /// <summary>The events that wait for their first attempt, or for another.</summary>
    public int Pending { get; init; }

    /// <summary>When the next of them is due, if any waits.</summary>
    public DateTimeOffset? NextAttemptAt { get; init; }

    /// <summary>The events that were given up, because every attempt failed or too many were waiting.</summary>
    public long Dropped { get; init; }

    /// <summary>How the latest attempt went, once there has been one.</summary>
    public WebhookAttempt? LastAttempt { get; init; }
}

/// <summary>One attempt to deliver an event.</summary>
public sealed record WebhookAttempt
{
    /// <summary>When it was made.</summary>
    public required DateTimeOffset Time { get; init; }

    /// <summary>The event's type.</summary>
    public required string Event { get; init; }

    /// <summary>The id of the event's session.</summary>
    public required string Session { get; init; }

    /// <summary>
    /// <c>delivered</c>, <c>rejected</c>, <c>redirected</c>, <c>timed-out</c>, <c>unreachable</c> or <c>private-address</c>.
    /// More may be added.
    /// </summary>
    public required string Outcome { get; init; }

    /// <summary>The HTTP status, if the receiver answered.</summary>
    public int? Status { get; init; }

    /// <summary>What happened, in words.</summary>
    public required string Detail { get; init; }
}

/// <summary>The body that a webhook receives. It holds no figure and no token: read the session with your key.</summary>
/// <param name="Type">The event, such as <c>session.completed</c>.</param>
/// <param name="Timestamp">When it happened.</param>
/// <param name="Data">What it happened to.</param>
public sealed record WebhookMessage(string Type, DateTimeOffset Timestamp, WebhookData Data);

/// <summary>What an event happened to.</summary>
/// <param name="Session">The session's id.</param>
public sealed record WebhookData(string Session);
