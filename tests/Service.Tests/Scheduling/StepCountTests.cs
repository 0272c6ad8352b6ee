using System.Collections.Concurrent;
using BlindMean.Grains;
using BlindMean.Hosting.Embedded;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace BlindMean.Service.Tests.Scheduling;

/// <summary>A hosted session's cost is the number of its steps, so a new step should not come in unnoticed.</summary>
public sealed class StepCountTests
{
    private readonly ConcurrentQueue<string> _writes = [];
    private readonly ConcurrentQueue<string> _calls = [];

    /// <param name="statuses">A session that queues for memory stores its first epoch only when its turn has come.</param>
    [Theory]
    [InlineData(10, 4)]
    [InlineData(60, 5)]
    public async Task An_agent_costs_two_writes_and_a_mark_and_its_session_a_fixed_few(int agents, int statuses)
    {
        await using var service = await InProcessService.Start(
            host => host.Services
                .AddSingleton<IOutgoingGrainCallFilter>(new NotesCalls(_calls))
                .AddSingleton<IGrainStorage>(all => new NotesWrites(new(all.GetRequiredService<SqliteDatabase>()), _writes)),
            "Timing:Patience=00:00:10");
        var session = await (await service.Admin.NewTenant()).NewSession(Specs.Generated(agents));

        foreach (var agent in Specs.Agents(agents))
        {
            await session.Submit(agent, "1").Expect(200);
        }

        Assert.Equal(agents, await session.Sum());
        Assert.Equal(
            [("contribution", agents), ("definition", 1), ("layout", 1), ("marks", agents), ("masked", agents), ("status", statuses)],
            Counted(_writes));
        var calls = Counted(_calls).ToDictionary();
        Assert.All(["Submit", "PlaceOf", "Mark"], once => Assert.Equal(agents, calls[once]));
        Assert.Equal(2 * (agents - 1), calls["Deliver"]);
    }

    private static IEnumerable<(string, int)> Counted(IEnumerable<string> steps) =>
        steps.Order(StringComparer.Ordinal).CountBy(step => step).Select(step => (step.Key, step.Value));

    private sealed class NotesCalls(ConcurrentQueue<string> calls) : IOutgoingGrainCallFilter
    {
        public Task Invoke(IOutgoingGrainCallContext context)
        {
            calls.Enqueue(context.MethodName);
            return context.Invoke();
        }
    }

    private sealed class NotesWrites(SqliteGrainStorage store, ConcurrentQueue<string> writes) : IGrainStorage
    {
        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            store.ReadStateAsync(stateName, grainId, grainState);

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            store.ClearStateAsync(stateName, grainId, grainState);

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
        {
            if (grainId.Type.ToString() is Ids.SessionKind or Ids.CohortKind or Ids.AgentKind)
            {
                writes.Enqueue(stateName);
            }

            return store.WriteStateAsync(stateName, grainId, grainState);
        }
    }
}
