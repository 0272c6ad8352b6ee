using System.Net.Http.Headers;
using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Harness;

public sealed record Reply(int Status, string Text, HttpResponseHeaders Headers, string ContentType)
{
    public JsonNode Json => JsonNode.Parse(Text);

    /// <summary>
    /// The success that a lost answer would have had. It is set when a call was repeated after a 503, and was then refused only
    /// because the first attempt had taken effect.
    /// </summary>
    public int? LostStatus { get; init; }
}

public static class Replies
{
    public static async Task<JsonNode> Expect(this Task<Reply> call, int status)
    {
        var reply = await call;
        Assert.True(reply.Status == status || reply.LostStatus == status, $"Expected {status}, got {reply.Status}: {reply.Text}");
        return reply.Text.Length == 0 ? null : reply.Json;
    }

    /// <summary>Expects a well-formed problem, whose detail mentions each of the given texts.</summary>
    public static async Task<JsonNode> ExpectProblem(this Task<Reply> call, int status, string code, params string[] mentions)
    {
        var problem = await call.Expect(status);
        Assert.Equal("application/problem+json", (await call).ContentType);
        Assert.Equal((status, code), ((int)problem["status"], (string)problem["code"]));
        Assert.All(
            problem["errors"].AsArray(),
            fault => Assert.All(["place", "message", "fix"], member => Assert.NotEmpty((string)fault[member])));
        Assert.All(mentions, mention => Assert.Contains(mention, (string)problem["detail"]));
        return problem;
    }

    /// <summary>Make the call <see cref="User.WithoutRetries"/>.</summary>
    public static async Task ExpectOutage(this Task<Reply> call)
    {
        await call.ExpectProblem(503, "unavailable");
        Assert.NotNull((await call).Headers.RetryAfter);
    }
}
