using System.Collections.Concurrent;
using System.Text;
using BlindMean.Grains;
using BlindMean.Grains.Webhooks;
using BlindMean.Protocol.Webhooks;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Service.Tests.Webhooks;

/// <summary>What webhooks cost and keep, seen from inside a service of their own.</summary>
public sealed class WebhookStoreTests(WebhookStoreTests.Watched watched) : IClassFixture<WebhookStoreTests.Watched>
{
    private const int MaxPending = 250;

    private readonly StoredRecords _records = new(watched.Service.DataDirectory);

    private IGrainFactory Grains => watched.Service.Services.GetRequiredService<IGrainFactory>();

    [Fact]
    public async Task A_session_costs_a_tenant_without_webhooks_one_call_after_its_end_and_no_record()
    {
        var (id, tenant) = await NewTenant();
        var session = await WebhookTests.Completed(tenant);
        await UntilCleanedUp(session);
        await tenant.Delete(session.Path).Expect(204);

        Assert.Equal([nameof(IWebhooksGrain.Announce)], watched.Calls.Where(call => call.Tenant == id).Select(call => call.Method));
        Assert.DoesNotContain(_records.Keys(), key => key.Contains(id) && key.Contains("webhooks"));
    }

    [Fact]
    public async Task A_session_that_is_woken_or_deleted_long_after_its_end_is_not_announced_again()
    {
        var ((id, tenant), inbox) = (await NewTenant(), await Inbox.New());
        await inbox.Subscribe(tenant);
        var session = await WebhookTests.Completed(tenant);
        await UntilCleanedUp(session);
        await inbox.Hears(1);

        await Grains.Session(session.Id).Cast<Orleans.Core.Internal.IGrainManagementExtension>().DeactivateOnIdle();
        await session.Close().Expect(202);
        await tenant.Delete(session.Path).Expect(204);

        Assert.Single(watched.Calls, call => call == (id, nameof(IWebhooksGrain.Announce)));
    }

    [Fact]
    public async Task A_full_queue_drops_and_counts_what_comes_next_and_all_that_it_holds_arrives()
    {
        var ((id, tenant), inbox, back) = (await NewTenant(), await Inbox.New(), new TaskCompletionSource());
        inbox.Answer = _ => back.Task;
        var webhook = await inbox.Subscribe(tenant);

        await Announce(id, MaxPending + 7);
        var full = await tenant.Get(webhook.Path).Expect(200);
        Assert.Equal((MaxPending, 7), ((int)full["pending"], (int)full["dropped"]));

        back.SetResult();
        await webhook.OnceNothingWaits();
        Assert.Equal(MaxPending, (await inbox.Hears(MaxPending)).Count);
        await Eventually.Holds(
            () => !_records.Keys().Exists(key => key.Contains(id) && (key.Contains("pending") || key.Contains("reminder"))),
            "the pages and the reminder are gone");
    }

    [Fact]
    public async Task An_event_is_given_up_and_counted_after_its_last_attempt()
    {
        var ((id, tenant), inbox) = (await NewTenant(), await Inbox.New());
        inbox.AnswerWith(500);
        var webhook = await inbox.Subscribe(tenant);

        await Announce(id, 1);

        var shown = await webhook.Once(seen => (int)seen["dropped"] == 1, "the event is given up");
        Assert.Equal(("rejected", 0, 20), ((string)shown["lastAttempt"]["outcome"], (int)shown["pending"], inbox.Got.Count));
    }

    [Fact]
    public async Task The_secret_is_stored_encrypted_and_everything_is_erased_with_the_tenant()
    {
        var ((id, tenant), inbox) = (await NewTenant(), await Inbox.New());
        inbox.NeverAnswer();
        var secret = (await inbox.Subscribe(tenant)).Secret["whsec_".Length..];
        await Announce(id, 150);

        var stored = _records.AllBytes();
        Assert.NotEqual(-1, stored.AsSpan().IndexOf(Encoding.UTF8.GetBytes($"{inbox.Url}")));
        Assert.Equal(-1, stored.AsSpan().IndexOf(Encoding.UTF8.GetBytes(secret)));
        Assert.Equal(-1, stored.AsSpan().IndexOf(Convert.FromBase64String(secret)));

        await watched.Service.Admin.Delete($"/v1/tenants/{id}").Expect(204);
        Assert.DoesNotContain(_records.Keys(), key => key.Contains(id));
        var late = new WebhookRequest(Ids.New(), new() { Url = $"{inbox.Url}", Events = ["session.failed"] }, null, null);
        Assert.Equal("not-found", (await Assert.ThrowsAsync<Protocol.RefusedException>(() => Grains.Webhooks(id).Register(late))).Code);
    }

    private async Task<(string Id, User Tenant)> NewTenant()
    {
        var created = await watched.Service.Admin.Post("/v1/tenants", new { name = "test" }).Expect(201);
        return ((string)created["id"], watched.Service.Admin.With((string)created["apiKey"]));
    }

    private Task UntilCleanedUp(TestSession session) => Eventually.Holds(
        () => !_records.Keys().Exists(key => key.Contains("reminder") && key.Contains(session.Id)),
        "the session drops its reminder");

    private Task Announce(string tenant, int events) => Task.WhenAll(Enumerable.Range(0, events).Select(
        _ => Grains.Webhooks(tenant).Announce(new Announcement(new SessionEvent("session.failed", Ids.New(), DateTimeOffset.UtcNow)))));

    public sealed class Watched : IAsyncLifetime, IIncomingGrainCallFilter
    {
        public InProcessService Service { get; private set; }

        public ConcurrentQueue<(string Tenant, string Method)> Calls { get; } = [];

        public async ValueTask InitializeAsync() => Service = await InProcessService.Start(
            builder => builder.Services.AddSingleton<IIncomingGrainCallFilter>(this),
            "Webhooks:AllowPrivateAddresses=true",
            "Webhooks:FirstPause=00:00:00",
            "Webhooks:Timeout=00:05:00",
            $"Webhooks:MaxPending={MaxPending}",
            "Timing:ReminderPeriod=00:00:00.5");

        public Task Invoke(IIncomingGrainCallContext context)
        {
            if (context.InterfaceMethod?.DeclaringType == typeof(IWebhooksGrain))
            {
                Calls.Enqueue(($"{context.TargetId.Key}", context.InterfaceMethod.Name));
            }

            return context.Invoke();
        }

        public ValueTask DisposeAsync() => Service.DisposeAsync();
    }
}
