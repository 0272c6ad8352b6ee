namespace BlindMean.Service.Tests.Harness;

/// <summary>A webhook whose receiver is down from before a session's end until after the service was killed and restarted.</summary>
public sealed class WebhookInACrash : IAsyncDisposable
{
    private readonly LoopbackServer _receiver = new();
    private Inbox _inbox;
    private TestWebhook _webhook;
    private string _session;

    public static string[] Environment { get; } =
        ["BlindMean__Webhooks__AllowPrivateAddresses=true", "BlindMean__Webhooks__FirstPause=00:00:00.2"];

    public async Task FailToDeliver(User tenant)
    {
        _inbox = new Inbox(_receiver);
        _webhook = await _inbox.Subscribe(tenant, "session.completed");
        var session = await tenant.NewSession(Specs.Triangle());
        await session.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"]], "input");
        _session = session.Id;
        Assert.Equal(1, (int)(await _webhook.OnceItsOutcomeIs("unreachable"))["pending"]);
    }

    public Task StartReceiver() => _receiver.Start(Inbox.Serve);

    /// <summary>It makes no call until the event has come, so only the service's own reminder can have sent it.</summary>
    public async Task AssertItArrives(User restarted)
    {
        var delivery = Assert.Single(await _inbox.Hears(1));
        Assert.Equal(("session.completed", _session), (delivery.Type, delivery.Session));
        Assert.Equal(["genuine"], await _webhook.Verify(delivery));
        await _webhook.At(restarted).OnceNothingWaits();
    }

    public ValueTask DisposeAsync() => _receiver.DisposeAsync();
}
