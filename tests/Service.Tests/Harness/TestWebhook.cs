using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Harness;

/// <summary>A webhook as its tenant holds it.</summary>
public sealed record TestWebhook(User Tenant, string Id, string Secret)
{
    public string Path => $"/v1/webhooks/{Id}";

    public TestWebhook At(User other) => this with { Tenant = Tenant.At(other) };

    public async Task<JsonNode> Once(Func<JsonNode, bool> condition, string what)
    {
        JsonNode webhook = null;
        await Eventually.Holds(async () => condition(webhook = await Tenant.Get(Path).Expect(200)), what);
        return webhook;
    }

    public Task<JsonNode> OnceItsOutcomeIs(string outcome) =>
        Once(webhook => (string)webhook["lastAttempt"]?["outcome"] == outcome, $"an attempt is {outcome}");

    public Task<JsonNode> OnceNothingWaits() => Once(webhook => (int)webhook["pending"] == 0, "no event waits");

    /// <summary>What the standardwebhooks library says of each: "genuine", or its error.</summary>
    public async Task<string[]> Verify(params Delivery[] deliveries) =>
        (await AppTools.Run("verify-webhook.js", Secret, JsonSerializer.Serialize(deliveries, JsonSerializerOptions.Web)))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
