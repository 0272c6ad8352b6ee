using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Upgrades;

/// <summary>What the users of a kept data directory held when it was written. Add members, but rename none: old manifests stay.</summary>
/// <param name="Request">The body that created <paramref name="Collecting"/>, under the Idempotency-Key <see cref="CreationKey"/>.</param>
/// <param name="AuditorKey">The private key of the sealed session's second helper.</param>
internal sealed record Manifest(
    string TenantKey, string Graph, string Request, KeptSession Collecting, KeptSession Completed, KeptSession Sealed, byte[] AuditorKey)
{
    public const string FileName = "manifest.json";
    public const string CreationKey = "first-creation";
    public const string InputKey = "first-input";

    public static string Root => Checkout.PathOf("tests/stored");

    /// <summary>Null in version 1.</summary>
    public SecondTenant Second { get; init; }
}

/// <param name="Tokens">By agent.</param>
internal sealed record KeptSession(string Id, Dictionary<string, string> Tokens)
{
    public static KeptSession From(TestSession session) =>
        new(session.Id, session.Invitations.ToDictionary(seat => seat.Key, seat => (string)seat.Value["token"]));

    public TestSession For(User tenant) =>
        new(tenant, Id, Tokens.ToDictionary(seat => seat.Key, JsonNode (seat) => new JsonObject { ["token"] = seat.Value }));
}
