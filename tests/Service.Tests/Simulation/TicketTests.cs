using BlindMean.Grains;
using BlindMean.Grains.Agents;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Core.Internal;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>Random schedules seldom depend on a ticket, because a gap in a link's numbers usually gives the restart away first.</summary>
public sealed class TicketTests
{
    [Fact]
    public async Task An_agent_prepared_again_after_losing_its_memory_does_not_rejoin_its_run()
    {
        await using var service = await InProcessService.Start();
        var session = await (await service.Admin.NewTenant()).NewSession(Specs.Triangle());
        var agent = service.Services.GetRequiredService<IGrainFactory>().Agent(session.Id, 0);

        var first = await Prepare(agent);
        await agent.AsReference<IGrainManagementExtension>().DeactivateOnIdle();
        var second = await Prepare(agent);

        Assert.Equal(first.Epoch, second.Epoch);
        Assert.False(await agent.Start(first));
        Assert.True((await agent.Watch(first, TimeSpan.Zero)).Lost);
        Assert.False((await agent.Watch(second, TimeSpan.Zero)).Lost);
    }

    [Fact]
    public async Task A_message_of_an_earlier_epoch_is_turned_away()
    {
        await using var service = await InProcessService.Start();
        var session = await (await service.Admin.NewTenant()).NewSession(Specs.Triangle());
        var agent = service.Services.GetRequiredService<IGrainFactory>().Agent(session.Id, 0);
        var run = await Prepare(agent);
        var parcel = new Parcel(run.Epoch, From: 1, Sequence: 0, [new Letter(0, 0, new byte[8])]);

        Assert.False(await agent.Deliver(parcel with { Epoch = run.Epoch - 1 }));
        Assert.True(await agent.Deliver(parcel));
    }

    private static async Task<Run> Prepare(IAgentGrain agent)
    {
        Run? run = null;
        await Eventually.Holds(async () => (run = await agent.Prepare(epoch: 2, included: false)) is not null, "the agent is prepared");
        return run.Value;
    }
}
