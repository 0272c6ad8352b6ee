namespace BlindMean.Grains.Audit;

/// <summary>What the audit log records. Callers branch on these names, so none changes.</summary>
public static class AuditActions
{
    public const string SessionCreated = "session.created";
    public const string SessionClosed = "session.closed";
    public const string SessionChanged = "session.changed";
    public const string SessionDeleted = "session.deleted";
    public const string SessionExpired = "session.expired";
    public const string SeriesCreated = "series.created";
    public const string SeriesChanged = "series.changed";
    public const string SeriesSessionsClosed = "series.sessions-closed";
    public const string SeriesDeleted = "series.deleted";
    public const string GraphCreated = "graph.created";
    public const string GraphDeleted = "graph.deleted";
    public const string WebhookCreated = "webhook.created";
    public const string WebhookDeleted = "webhook.deleted";
    public const string InvitationsListed = "invitations.listed";
    public const string InvitationReissued = "invitation.reissued";
    public const string InvitationsReissued = "invitations.reissued";
    public const string TenantCreated = "tenant.created";
    public const string TenantChanged = "tenant.changed";
    public const string KeyAdded = "key.added";
    public const string KeyRevoked = "key.revoked";
    public const string SignOnLinked = "sign-on.linked";
    public const string SignOnUnlinked = "sign-on.unlinked";

    internal static bool RepeatsChangeNothing(string action) =>
        action is InvitationsListed or SessionCreated or SessionClosed or SessionExpired or SeriesCreated or SeriesSessionsClosed
            or GraphCreated or WebhookCreated;
}
