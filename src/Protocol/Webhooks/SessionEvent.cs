using System.Security.Cryptography;
using System.Text;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms;

namespace BlindMean.Protocol.Webhooks;

/// <summary>Something that happened to a session. It follows from the stored status alone, so it is the same after a crash.</summary>
/// <param name="Round">Tells apart the times that one session needs its helper.</param>
public sealed record SessionEvent(string Type, string Session, DateTimeOffset Time, RoundName? Round = null)
{
    /// <summary>What a tenant should hear about a session that stands so; null if nothing.</summary>
    public static SessionEvent? Of(string session, SessionRules rules, SessionStatus status) => status switch
    {
        { IsDeleted: true } => null,
        { State: SessionState.Completed } => new(WebhookEvents.SessionCompleted, session, status.Since),
        { State: SessionState.Failed } => new(WebhookEvents.SessionFailed, session, status.Since),
        { Round: { } round, IsClosing: false } when rules.Form[round].Actor == Role.Helper => new(
            WebhookEvents.SessionNeedsHelper,
            session,
            status.RoundDeadline?.AddSeconds(-rules.RoundTimeoutSeconds!.Value) ?? status.Since,
            round),
        _ => null,
    };

    /// <summary>The <c>webhook-id</c> header, by which a receiver recognises a repeat.</summary>
    public string IdFor(string webhook) =>
        "msg_" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{webhook} {Session} {Type} {Round}")), 0, 16);
}
