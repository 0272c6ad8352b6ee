using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Harness;

/// <summary>A series with the one field "load", as its tenant holds it, with every invitation by member id.</summary>
public sealed record TestSeries(User Tenant, string Id, Dictionary<string, JsonNode> Invitations)
{
    /// <summary>The start of <see cref="History"/>.</summary>
    public static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Periods of an hour that all stay open, so that no test of them depends on the time.</summary>
    public static object History { get; } = new { start = Start, everySeconds = 3600, graceSeconds = 5_000_000_000 };

    public string Path => $"/v1/series/{Id}";

    public static async Task<TestSeries> Create(User tenant, object spec) =>
        await new TestSeries(tenant, (string)(await tenant.Post("/v1/series", spec, $"{Guid.NewGuid()}").Expect(201))["id"], []).Invited();

    public static decimal? SumOf(JsonNode row) => (decimal?)row["result"]?["fields"]["load"]["sum"];

    public TestSeries At(User other) => this with { Tenant = Tenant.At(other) };

    public User Member(string agent) => Tenant.With((string)Invitations[agent]["token"]);

    public Task<JsonNode> Read() => Tenant.Get(Path).Expect(200);

    public async Task<TestSeries> WithMembers(params string[] agents)
    {
        await Tenant.Put($"{Path}/graph", new { agents }).Expect(200);
        return await Invited();
    }

    /// <returns>The session's path.</returns>
    public async Task<string> OpenNext() =>
        $"/v1/sessions/{(await Tenant.Post($"{Path}/sessions", null, $"{Guid.NewGuid()}").Expect(201))["id"]}";

    public Task<Reply> Submit(string agent, int number, decimal load) =>
        Member(agent).Put($"{Path}/input", new { number, values = new { load } });

    public Task<Reply> Submit(string agent, DateTimeOffset at, decimal load, string idempotencyKey = null) =>
        Member(agent).Put($"{Path}/input", new { at, values = new { load } }, idempotencyKey);

    /// <summary>Gives that session a load of 1 from each of these members, and closes it.</summary>
    public async Task<JsonNode> Run(int number, params string[] agents)
    {
        var inputs = agents.Select(agent => new { agent, number, values = new { load = 1 } });
        await Tenant.Post($"{Path}/inputs?close=true", new { inputs }).Expect(200);
        return (await EndedRow(number))!;
    }

    public Task<List<JsonNode>> Rows(string query = "") => Tenant.List($"{Path}/results{query}");

    public async Task<JsonNode> EndedRow(int number)
    {
        JsonNode row = null;
        await Eventually.Holds(
            async () => (string)(row = (await Rows()).Find(row => (int)row["number"] == number))?["state"] is "completed" or "failed",
            $"session {number} ends");
        return row;
    }

    private async Task<TestSeries> Invited() =>
        this with { Invitations = (await Tenant.List($"{Path}/invitations")).ToDictionary(seat => (string)seat["agent"]) };
}
