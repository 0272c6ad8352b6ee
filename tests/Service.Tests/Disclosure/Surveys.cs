using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Disclosure;

/// <summary>Small hosted sessions that a curious reader then studies.</summary>
internal static class Surveys
{
    public const string Team = """ "team": { "type": "choice", "options": ["a", "b", "c"] } """;

    public static JsonObject Of(int agents, string fields) => Specs.Generated(agents).WithJson("fields", $"{{ {fields} }}");

    /// <summary>Runs a session to its end, with the first values from agent "0", and so on.</summary>
    public static async Task<TestSession> Run(this User tenant, JsonObject spec, IEnumerable<object> values)
    {
        var session = await tenant.NewSession(spec);
        var inputs = values.Select((given, agent) => new { agent, values = given });
        await tenant.Post($"{session.Path}/inputs", new { inputs }).Expect(200);
        await session.Result();
        return session;
    }

    /// <param name="teams">One letter for each agent.</param>
    public static IEnumerable<object> Pay(string teams, params int[] pay) => teams.Zip(pay, (team, amount) => new { team, pay = amount });

    public static async Task<string[]> LanesInTranscript(this TestSession session)
    {
        var transcript = await session.Agent("0").Get($"{session.Path}/transcript").Expect(200);
        return [.. transcript["lanes"].AsArray().Select(lane => (string)lane["name"])];
    }

    /// <summary>The codes of a session's risks, each of which must be among its warnings too.</summary>
    public static string[] RisksOf(JsonNode session)
    {
        var risks = session["privacy"]["risks"].AsArray();
        var warnings = session["privacy"]["warnings"].AsArray().Select(warning => (string)warning).ToList();
        Assert.All(risks, risk => Assert.Contains((string)risk["message"], warnings));
        return [.. risks.Select(risk => (string)risk["code"])];
    }
}
