using System.Collections.Concurrent;
using System.Globalization;
using BlindMean.Contracts;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>The production grains under seeded faults. docs/testing.md says how to run more schedules, or one seed.</summary>
public sealed class FaultSimulationTests(ITestOutputHelper output)
{
    private const int SchedulesPerSilo = 200;
    private const int SchedulesAtOnce = 50;

    private readonly ConcurrentQueue<string> _failures = [];
    private readonly ConcurrentDictionary<string, int> _seen = [];

    [Fact]
    public async Task Every_schedule_of_faults_keeps_the_invariants()
    {
        var seed = Variable("SIMULATION_SEED");
        var count = Variable("SIMULATION_SCHEDULES") ?? (seed is null ? SchedulesPerSilo : 1);
        foreach (var seeds in Enumerable.Range(seed ?? 1, count).Chunk(SchedulesPerSilo))
        {
            await RunInOneSilo(seeds);
        }

        output.WriteLine(
            $"{count} schedules: {string.Join(", ", _seen.OrderBy(seen => seen.Key).Select(seen => $"{seen.Key} {seen.Value}"))}");
        Assert.True(
            _failures.IsEmpty,
            $"{_failures.Count} of {count} failed. SIMULATION_SEED runs one again.\n{string.Join('\n', _failures.Take(10))}");
        if (count >= SchedulesPerSilo)
        {
            string[] completed = [.. Enum.GetNames<ConsensusAlgorithm>(), .. Enum.GetNames<Setup>()];
            string[] expected =
            [
                .. Enum.GetNames<Mishap>(), .. completed.Select(kind => $"completed {kind}"),
                "restarted epochs", "failed sessions", "outlasted dropouts",
                .. Enum.GetNames<Setup>().Except([nameof(Setup.TwoCohorts)]).Select(kind => $"noisy {kind}"),
                "noisy restarts",
            ];
            Assert.Empty(expected.Except(_seen.Keys));
        }
    }

    internal static int? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    private static bool HasNoise(World world, byte[] total) =>
        world.Plan.Lanes.Ring.Read(total, 0) % (UInt128)world.Plan.Lanes.Release.ScaleOf(0) != 0;

    private async Task RunInOneSilo(int[] seeds)
    {
        var worlds = new Worlds();
        await using var silo = await worlds.StartSilo();
        var grains = silo.Services.GetRequiredService<IGrainFactory>();
        await Parallel.ForEachAsync(seeds, new ParallelOptions { MaxDegreeOfParallelism = SchedulesAtOnce }, async (seed, _) =>
        {
            using var patience = new CancellationTokenSource(Eventually.Patience);
            var world = worlds.Add(new Schedule(seed));
            if (await new Trial(world, worlds.Reminders, grains, patience.Token).Run() is { } failure)
            {
                _failures.Enqueue(failure);
            }

            Tally(world);
        });
    }

    private void Tally(World world)
    {
        string[] outcome = world.Status?.State switch
        {
            SessionState.Completed => [$"completed {world.Schedule.Form}", $"completed {world.Schedule.Spec.Consensus}"],
            SessionState.Failed => ["failed sessions"],
            _ => ["deleted midway"],
        };
        if (world.Status is { State: SessionState.Completed, Sharers: { } sharers } && sharers.Count > world.Status.Included)
        {
            outcome = [.. outcome, "outlasted dropouts"];
        }

        if (world.Status?.Total is { } total && HasNoise(world, total))
        {
            outcome = [.. outcome, $"noisy {world.Schedule.Form}", .. Enumerable.Repeat("noisy restarts", world.Status.Epoch - 1)];
        }

        var restarts = Enumerable.Repeat("restarted epochs", Math.Max(0, (world.Status?.Epoch ?? 0) - 1));
        foreach (var happening in world.Dice.History.Select(fault => $"{fault.Mishap}").Concat(outcome).Concat(restarts))
        {
            _seen.AddOrUpdate(happening, 1, (_, times) => times + 1);
        }
    }
}
