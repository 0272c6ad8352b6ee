using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Harness;

/// <summary>A session as its tenant holds it, with every invitation by agent id.</summary>
public sealed record TestSession(User Tenant, string Id, Dictionary<string, JsonNode> Invitations)
{
    public string Path => $"/v1/sessions/{Id}";

    public TestSession At(User other) => this with { Tenant = Tenant.At(other) };

    public TestSession WithoutRetries() => this with { Tenant = Tenant.WithoutRetries() };

    public User Agent(string agent) => Tenant.With((string)Invitations[agent]["token"]);

    /// <summary>Submits to the field "load" with the agent's own token. The value is JSON text.</summary>
    public Task<Reply> Submit(string agent, string load, string idempotencyKey = null) =>
        Agent(agent).Put($"{Path}/input", $$"""{ "values": { "load": {{load}} } }""", idempotencyKey);

    /// <param name="rows">Pairs of an agent and its load.</param>
    public Task SubmitAll(IEnumerable<string[]> rows, string idempotencyKey = null) => Parallel.ForEachAsync(
        rows,
        new ParallelOptions { MaxDegreeOfParallelism = 32 },
        async (row, _) => await Submit(row[0], row[1], idempotencyKey).Expect(200));

    public Task<JsonNode> Read() => Tenant.Get(Path).Expect(200);

    public Task<Reply> Close() => Tenant.Post($"{Path}/close");

    /// <summary>The session once it has completed or failed.</summary>
    public async Task<JsonNode> Ended()
    {
        JsonNode session = null;
        await Eventually.Holds(
            async () => (string)(session = await Tenant.Get($"{Path}?wait=30").Expect(200))["state"] is "completed" or "failed",
            "the session ends");
        return session;
    }

    public async Task<JsonNode> Result()
    {
        var session = await Ended();
        Assert.True((string)session["state"] == "completed", session["failure"]?.ToJsonString());
        return session["result"];
    }

    public async Task<decimal> Sum() => (decimal)(await Result())["fields"]["load"]["sum"];
}
