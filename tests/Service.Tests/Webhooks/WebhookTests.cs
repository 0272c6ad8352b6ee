using System.Text.Json;
using System.Text.Json.Nodes;
using System.Web;
using BlindMean.Client;
using BlindMean.Service.Tests.Clients;

namespace BlindMean.Service.Tests.Webhooks;

public sealed class WebhookTests
{
    [Theory, OnEachStore]
    public async Task A_result_is_announced_with_a_signature_and_nothing_but_the_sessions_id(Store store)
    {
        var (tenant, inbox, uninterested) = (await Stores.NewTenant(store), await Inbox.New(), await Inbox.New());
        var webhook = await inbox.Subscribe(tenant);
        var stranger = await Stores.NewTenant(store);
        TestWebhook[] others = [await uninterested.Subscribe(tenant, "session.failed"), await uninterested.Subscribe(stranger)];

        var session = await Completed(tenant);

        var delivery = Assert.Single(await inbox.Hears(1));
        var timestamp = (DateTimeOffset)(await session.Read())["endedAt"];
        var body = new { type = "session.completed", timestamp, data = new { session = session.Id } };
        Assert.Equal(JsonSerializer.Serialize(body), delivery.Body);
        Assert.Equal(
            ["content-length", "content-type", "host", "user-agent", "webhook-id", "webhook-signature", "webhook-timestamp"],
            delivery.Headers.Keys.Order());
        Assert.Equal(
            ["genuine", "No matching signature found"],
            await webhook.Verify(delivery, delivery with { Body = delivery.Body.Replace("completed", "failed") }));

        var shown = await webhook.OnceItsOutcomeIs("delivered");
        Assert.Equal((200, session.Id), ((int)shown["lastAttempt"]["status"], (string)shown["lastAttempt"]["session"]));
        Assert.DoesNotContain("whsec_", (await tenant.Get("/v1/webhooks")).Text + shown.ToJsonString());
        await Task.WhenAll(others.Select(other => other.OnceNothingWaits()));
        Assert.Empty(uninterested.Got);
    }

    [Theory, OnEachStore]
    public async Task Each_round_that_waits_for_a_helper_is_announced_and_so_is_the_failure_when_it_stays_away(Store store)
    {
        var (tenant, inbox) = (await Stores.NewTenant(store), await Inbox.New());
        await inbox.Subscribe(tenant);
        var spec = Gathering.ThroughHelpers("a", "b", "c");

        var unserved = await Gathering.Of(spec, tenant);
        Assert.Equal(("session.needs-helper", unserved.Id), (await inbox.Hears(1)).Select(one => (one.Type, one.Session)).Single());
        await FillAndLeave(unserved, tenant);
        Assert.All(await inbox.Hears(2), one => Assert.Equal(("session.needs-helper", unserved.Id), (one.Type, one.Session)));
        await tenant.Delete($"/v1/sessions/{unserved.Id}").Expect(204);

        var abandoned = await Gathering.Of(spec with { RoundTimeoutSeconds = 1 }, tenant);
        await FillAndLeave(abandoned, tenant);
        await Eventually.Holds(() => inbox.Got.Any(one => one.Type == "session.failed"), "the failure is announced");
        Assert.All(inbox.Got.Where(one => one.Type == "session.failed"), one => Assert.Equal(abandoned.Id, one.Session));
    }

    [Theory, OnEachStore]
    public async Task The_sessions_of_a_series_are_announced_like_any_other(Store store)
    {
        var (tenant, inbox) = (await Stores.NewTenant(store), await Inbox.New());
        await inbox.Subscribe(tenant);
        var series = await TestSeries.Create(tenant, Specs.Triangle().With("schedule", TestSeries.History).With("keepSeconds", 1));

        JsonNode[] rows = [await series.Run(1, "a", "b", "c"), await series.Run(2, "a", "b", "c")];

        Assert.Equal(
            rows.Select(row => ("session.completed", (string)row["session"])).Order(),
            (await inbox.Hears(2)).Select(one => (one.Type, one.Session)).Order());
    }

    [Theory, OnEachStore]
    public async Task An_event_is_repeated_under_one_id_until_it_is_taken_and_no_redirect_is_followed(Store store)
    {
        var (tenant, inbox, elsewhere) = (await Stores.NewTenant(store), await Inbox.New(), await Inbox.New());
        inbox.Answer = context =>
        {
            (context.Response.StatusCode, context.Response.Headers.Location) = (307, $"{elsewhere.Url}");
            return Task.CompletedTask;
        };
        var webhook = await inbox.Subscribe(tenant);
        var session = await Completed(tenant);
        await tenant.Delete(session.Path).Expect(204);

        var shown = await webhook.OnceItsOutcomeIs("redirected");
        Assert.Equal((307, 1), ((int)shown["lastAttempt"]["status"], (int)shown["pending"]));
        Assert.True((DateTimeOffset)shown["nextAttemptAt"] > (DateTimeOffset)shown["lastAttempt"]["time"]);
        inbox.AnswerWith(204);
        Assert.Equal("delivered", (string)(await webhook.OnceNothingWaits())["lastAttempt"]["outcome"]);

        Assert.True(inbox.Got.Count > 1);
        Assert.Single(inbox.Got.DistinctBy(one => (one.Id, one.Body)));
        Assert.Empty(elsewhere.Got);
    }

    [Theory, OnEachStore]
    public async Task A_receiver_that_never_answers_holds_up_no_session_no_call_and_no_other_webhook(Store store)
    {
        var (tenant, slow, quick) = (await Stores.NewTenant(store), await Inbox.New(), await Inbox.New());
        slow.NeverAnswer();
        var stuck = await slow.Subscribe(tenant);
        await quick.Subscribe(tenant);
        await Completed(tenant);
        await slow.Hears(1);

        await tenant.Delete((await Completed(tenant)).Path).Expect(204);
        await quick.Hears(2);

        // The shared services wait five minutes for a receiver, so the first attempt is still under way.
        Assert.Null((await stuck.Once(shown => (int)shown["pending"] == 2, "both events wait"))["lastAttempt"]);
        await tenant.Delete(stuck.Path).Expect(204);
        await tenant.Get(stuck.Path).ExpectProblem(404, "not-found");
    }

    [Theory, OnEachStore]
    public async Task A_repeated_creation_gets_the_first_webhook_and_its_secret_and_the_list_is_paged_and_bounded(Store store)
    {
        var (tenant, url) = (await Stores.NewTenant(store), (await Inbox.New()).Url);
        var first = await tenant.Post("/v1/webhooks", new { url }, "key").Expect(201);
        Assert.Equal(first.ToJsonString(), (await tenant.Post("/v1/webhooks", new { url }, "key").Expect(201)).ToJsonString());
        await tenant.Post("/v1/webhooks", new { url = $"{url}?other" }, "key").ExpectProblem(422, "idempotency-key-reused");

        await Task.WhenAll(Enumerable.Range(1, 9).Select(key => tenant.Post("/v1/webhooks", new { url }, $"{key}").Expect(201)));
        await tenant.Post("/v1/webhooks", new { url }).ExpectProblem(429, "quota-exceeded", "10 webhooks");
        Assert.Equal(10, (await tenant.List("/v1/webhooks", limit: 3)).Select(one => (string)one["id"]).Distinct().Count());
    }

    [Fact]
    public async Task Every_fault_of_a_spec_is_named()
    {
        var tenant = await Stores.NewTenant();
        await tenant.Post("/v1/webhooks", new { url = "/relative", events = new[] { "session.failed", "session.done" } })
            .ExpectProblem(422, "invalid-url", "not an https or http URL", "events[1]", "'session.done'", "session.needs-helper");
        await tenant.Post("/v1/webhooks", new { url = (await Inbox.New()).Url, events = Array.Empty<string>() })
            .ExpectProblem(422, "invalid-value", "The list is empty");
        Assert.Empty(await tenant.List("/v1/webhooks"));
    }

    [Fact]
    public async Task The_command_line_creates_shows_lists_and_deletes_a_webhook()
    {
        var (tenant, inbox) = (await Stores.NewTenant(), await Inbox.New());
        using var cli = new CommandLine(tenant);
        var created = (await cli.Run("webhook", "create", $"{inbox.Url}", "--event", "session.completed")).StandardOutput;
        var id = (string)Assert.Single(await tenant.List("/v1/webhooks"))["id"];
        Assert.Matches($@"Webhook +{id}\n.*\nEvents +session\.completed\nSecret +whsec_", created);

        await Completed(tenant);
        await new TestWebhook(tenant, id, null).OnceItsOutcomeIs("delivered");
        Assert.Contains("delivered: The receiver answered 200.", (await cli.Run("webhook", "status", id)).StandardOutput);
        Assert.Matches($"{id} +delivered +0 +0 +{inbox.Url}", (await cli.Run("webhook", "list")).StandardOutput);
        await cli.Run("webhook", "delete", id);
        Assert.Empty(await tenant.List("/v1/webhooks"));
    }

    [Fact]
    public async Task An_event_whose_receiver_is_down_through_kill_9_and_a_restart_still_arrives()
    {
        await using var webhook = new WebhookInACrash();
        using var service = new ServiceProcess(WebhookInACrash.Environment);
        await webhook.FailToDeliver(await (await service.Start()).NewTenant());

        var restarted = await service.Start();
        await webhook.StartReceiver();

        await webhook.AssertItArrives(restarted);
    }

    internal static async Task<TestSession> Completed(User tenant)
    {
        var session = await tenant.NewSession(Specs.Triangle());
        await session.SubmitAll([["a", "10"], ["b", "13.3"], ["c", "21.7"]]);
        await session.Result();
        return session;
    }

    /// <summary>The helper publishes its key, everyone uploads, and the helper does not come back.</summary>
    private static async Task FillAndLeave(Gathering session, User tenant)
    {
        var helper = tenant.With(HttpUtility.ParseQueryString(new Uri(session.Links[Gathering.Auditor]).Fragment[1..])["token"]);
        await helper.Put($"/v1/sessions/{session.Id}/key", new { publicKey = PinnedKey.Generate().PublicKey }).Expect(204);
        await session.SubmitAll("a", "b", "c");
    }
}
