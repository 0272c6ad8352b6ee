using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Tenants;
using BlindMean.Grains.Webhooks;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>Webhooks under the same seeded faults, with a receiver that refuses the first attempt.</summary>
public sealed class WebhookSimulationTests
{
    private const int Schedules = 30;

    [Fact]
    public async Task The_end_of_a_session_that_is_deleted_at_once_still_arrives_and_nothing_outlives_the_tenant()
    {
        var worlds = new Worlds();
        await using var silo = await worlds.StartSilo();
        var settings = silo.Services.GetRequiredService<IOptions<WebhookSettings>>().Value;
        (settings.AllowPrivateAddresses, settings.FirstPause) = (true, TimeSpan.FromMilliseconds(10));
        var grains = silo.Services.GetRequiredService<IGrainFactory>();

        var played = Enumerable.Range(1, int.MaxValue).Select(seed => new Schedule(seed))
            .Where(schedule => schedule is { Closing: Closing.Full, Form: not Setup.TwoCohorts })
            .Take(Schedules).Select(worlds.Add).ToList();
        await Task.WhenAll(played.Select(world => Play(world, worlds.Reminders, grains)));

        var met = played.SelectMany(world => world.Dice.History)
            .Where(fault => fault.Site.StartsWith("webhooks", StringComparison.Ordinal));
        Assert.True(met.DistinctBy(fault => fault.Mishap).Count() >= 8, "Too few kinds of fault reached the webhooks.");
    }

    private static async Task Play(World world, FaultyReminders reminders, IGrainFactory grains)
    {
        using var patience = new CancellationTokenSource(Eventually.Patience);
        var (callers, inbox, tenant) = (new Callers(world, grains, patience.Token), await Inbox.New(), grains.Tenant(world.Tenant));
        inbox.Answer = context => Results.StatusCode(inbox.Got.Count == 1 ? 500 : 200).ExecuteAsync(context);
        var spec = new WebhookSpec { Url = $"{inbox.Url}", Events = [WebhookEvents.SessionCompleted, WebhookEvents.SessionFailed] };
        var request = new WebhookRequest(Ids.New(), spec, KeyHash: null, RequestHash: null);
        await callers.Retry(() => tenant.Create("simulated", new StoredKey("first", [], DateTimeOffset.UtcNow)));

        world.Dice.IsArmed = true;
        await callers.Retry(() => grains.Webhooks(world.Tenant).Register(request));
        world.Session = await callers.Create();
        await callers.TakePart();
        await Eventually.Holds(() => world.Status.HasEnded, $"{world.Schedule} ends");
        var expected = world.Status.State == SessionState.Completed ? WebhookEvents.SessionCompleted : WebhookEvents.SessionFailed;
        await callers.Retry(grains.Session(world.Session).Delete);

        await Eventually.Holds(() => inbox.Got.Count > 1, $"the receiver takes the event of {world.Schedule}");
        Assert.Equal((expected, world.Session), inbox.Got.DistinctBy(one => one.Id).Select(one => (one.Type, one.Session)).Single());

        await callers.Retry(tenant.Delete);
        await world.Reach(Moment.AfterDeletion);
        await Eventually.Holds(
            () => !world.Records.Keys().Concat(reminders.Of(world)).Any(key => key.StartsWith(world.Tenant, StringComparison.Ordinal)),
            $"the tenant of {world.Schedule} is erased");
    }
}
