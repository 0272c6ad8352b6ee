using BlindMean.Contracts;
using BlindMean.Grains.Webhooks;
using BlindMean.Protocol.Webhooks;
using Microsoft.Extensions.Options;

namespace BlindMean.Service.Tests.Webhooks;

/// <summary>Every URL here leads to the test's own receiver on loopback. Protocol.Tests judges the other ranges, with no socket.</summary>
public sealed class WebhookSenderTests
{
    private static readonly string[] NamesOfLoopback = ["127.0.0.1", "localhost", "2130706433", "[::ffff:127.0.0.1]"];

    [Fact]
    public async Task By_default_no_connection_is_made_to_loopback_under_any_name()
    {
        var inbox = await Inbox.New();
        foreach (var host in NamesOfLoopback)
        {
            Assert.Equal((host, "private-address"), (host, (await Send(new WebhookSettings(), Under(host, inbox))).Outcome));
        }

        Assert.Empty(inbox.Got);
        Assert.Equal("delivered", (await Send(new WebhookSettings { AllowPrivateAddresses = true }, $"{inbox.Url}")).Outcome);
    }

    [Fact]
    public async Task By_default_a_URL_that_spells_out_loopback_is_refused_at_creation()
    {
        await using var service = await InProcessService.Start();
        var (tenant, inbox) = (await service.Admin.NewTenant(), await Inbox.New());
        foreach (var host in NamesOfLoopback)
        {
            await tenant.Post("/v1/webhooks", new { url = Under(host, inbox) })
                .ExpectProblem(422, "private-address", "BlindMean__Webhooks__AllowPrivateAddresses");
        }
    }

    [Fact]
    public async Task A_receiver_that_is_silent_breaks_off_or_speaks_no_TLS_is_an_outcome_and_no_exception()
    {
        var (inbox, settings) = (await Inbox.New(), new WebhookSettings { AllowPrivateAddresses = true, Timeout = Eventually.Patience });
        Assert.Contains("TLS", (await Send(settings, $"{inbox.Url}".Replace("http:", "https:"))).Detail);

        inbox.Answer = context => Task.Run(context.Abort);
        Assert.Equal("unreachable", (await Send(settings, $"{inbox.Url}")).Outcome);

        inbox.NeverAnswer();
        settings.Timeout = TimeSpan.FromSeconds(0.1);
        Assert.Equal("timed-out", (await Send(settings, $"{inbox.Url}")).Outcome);
    }

    private static string Under(string host, Inbox inbox) => $"http://{host}:{inbox.Url.Port}{inbox.Url.AbsolutePath}";

    private static async Task<WebhookAttempt> Send(WebhookSettings settings, string url)
    {
        using var sender = new WebhookSender(Options.Create(settings), TimeProvider.System);
        return await sender.Send("id", new Uri(url), [1], new SessionEvent("session.failed", "session", default), CancellationToken.None);
    }
}
