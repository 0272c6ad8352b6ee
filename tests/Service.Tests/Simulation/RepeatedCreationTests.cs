using BlindMean.Grains;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>A series repeats a creation under the same id. The seeds reach this order of events only now and then.</summary>
public sealed class RepeatedCreationTests
{
    [Fact]
    public async Task A_session_whose_definition_landed_after_its_reminder_gave_up_gets_another()
    {
        var worlds = new Worlds();
        await using var silo = await worlds.StartSilo();
        var (grains, world, now) = (silo.Services.GetRequiredService<IGrainFactory>(), worlds.Add(new Schedule(1)), DateTimeOffset.UtcNow);
        var claim = new LedgerEntry(Holding.Session, world.IdOf(1), now);
        var session = grains.Session(claim.Id);
        Task Begin() => session.Begin(SessionDefinition.From(world.Plan, claim.Id, world.Tenant, Limits.Default, now), claim);
        await grains.Tenant(world.Tenant).Create("simulated", new StoredKey("first", [], now));
        await Begin();
        var reminder = (await worlds.Reminders.ReadRows(session.GetGrainId())).Reminders.Single();
        Assert.True(await worlds.Reminders.RemoveRow(reminder.GrainId, reminder.ReminderName, reminder.ETag));

        await Begin();

        Assert.Contains($"{claim.Id}/reminder", worlds.Reminders.Of(world));
    }
}
