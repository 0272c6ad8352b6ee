using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace BlindMean.Service.Tests.Harness;

public sealed record Delivery(Dictionary<string, string> Headers, string Body)
{
    public string Id => Headers["webhook-id"];

    public string Type => (string)JsonNode.Parse(Body)["type"];

    public string Session => (string)JsonNode.Parse(Body)["data"]["session"];
}

/// <summary>An app's end of a webhook, on loopback. No test gives a webhook any other address.</summary>
public sealed class Inbox
{
    private static readonly ConcurrentDictionary<string, Inbox> ByPath = [];

    /// <summary>It lasts as long as the run, so that a late attempt never meets a port that someone else has taken.</summary>
    private static readonly Lazy<Task<LoopbackServer>> Shared = new(async () =>
    {
        var server = new LoopbackServer();
        await server.Start(Serve);
        return server;
    });

    /// <param name="server">Start it with <see cref="Serve"/>.</param>
    public Inbox(LoopbackServer server)
    {
        Url = new Uri(server.Url, $"{Guid.NewGuid():N}");
        ByPath[Url.AbsolutePath] = this;
    }

    public Uri Url { get; }

    /// <summary>Every request, whatever it was answered.</summary>
    public ConcurrentQueue<Delivery> Got { get; } = [];

    /// <summary>200 by default.</summary>
    public RequestDelegate Answer { get; set; } = _ => Task.CompletedTask;

    public static async Task<Inbox> New() => new(await Shared.Value);

    public static void Serve(WebApplication app) => app.Run(async context =>
    {
        using var body = new StreamReader(context.Request.Body);
        var inbox = ByPath[context.Request.Path];
        var headers = context.Request.Headers.ToDictionary(header => header.Key.ToLowerInvariant(), header => $"{header.Value}");
        inbox.Got.Enqueue(new Delivery(headers, await body.ReadToEndAsync()));
        await inbox.Answer(context);
    });

    public void AnswerWith(int status) => Answer = context => Results.StatusCode(status).ExecuteAsync(context);

    public void NeverAnswer() => Answer = context => Task.Delay(Timeout.Infinite, context.RequestAborted);

    public async Task<TestWebhook> Subscribe(User tenant, params string[] events)
    {
        var spec = new { url = Url, events = events.Length > 0 ? events : null };
        var created = await tenant.Post("/v1/webhooks", spec, $"{Guid.NewGuid()}").Expect(201);
        return new TestWebhook(tenant, (string)created["id"], (string)created["secret"]);
    }

    /// <summary>Waits for so many different events, and returns the first request of each.</summary>
    public async Task<List<Delivery>> Hears(int events)
    {
        await Eventually.Holds(() => Got.DistinctBy(one => one.Id).Count() >= events, $"the receiver has {events} events");
        return [.. Got.DistinctBy(one => one.Id)];
    }
}
