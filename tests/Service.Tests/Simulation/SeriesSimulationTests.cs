using System.Collections.Concurrent;
using BlindMean.Contracts;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>Series under the same seeded faults. A seed's session is what each of the series' sessions does.</summary>
public sealed class SeriesSimulationTests(ITestOutputHelper output)
{
    private const int SeriesPerSilo = 39;
    private const int SeriesAtOnce = 20;

    private readonly ConcurrentQueue<string> _failures = [];
    private readonly ConcurrentDictionary<string, int> _seen = [];

    [Fact]
    public async Task Every_schedule_of_faults_gives_each_number_one_session_and_one_true_row()
    {
        var seed = FaultSimulationTests.Variable("SIMULATION_SEED");
        var count = FaultSimulationTests.Variable("SIMULATION_SCHEDULES") ?? (seed is null ? SeriesPerSilo : 1);

        // Cohorts are a session's own affair, and three sessions of two would take most of the time.
        var schedules = Enumerable.Range(seed ?? 1, count).Select(one => new Schedule(one)).Where(one => one.Form != Setup.TwoCohorts);
        foreach (var some in schedules.Chunk(SeriesPerSilo))
        {
            await RunInOneSilo(some);
        }

        output.WriteLine(
            $"{count} series: {string.Join(", ", _seen.OrderBy(seen => seen.Key).Select(seen => $"{seen.Key} {seen.Value}"))}");
        Assert.True(
            _failures.IsEmpty,
            $"{_failures.Count} of {count} failed. SIMULATION_SEED runs one again.\n{string.Join('\n', _failures.Take(10))}");
        if (count >= SeriesPerSilo)
        {
            Assert.Empty(Enum.GetNames<Mishap>().Append(nameof(SessionState.Completed)).Except(_seen.Keys));
        }
    }

    private async Task RunInOneSilo(Schedule[] schedules)
    {
        var worlds = new Worlds();
        await using var silo = await worlds.StartSilo();
        var grains = silo.Services.GetRequiredService<IGrainFactory>();
        await Parallel.ForEachAsync(schedules, new ParallelOptions { MaxDegreeOfParallelism = SeriesAtOnce }, async (schedule, _) =>
        {
            using var patience = new CancellationTokenSource(Eventually.Patience);
            var trial = new SeriesTrial(worlds.Add(schedule), worlds, grains, patience.Token);
            if (await trial.Run() is { } failure)
            {
                _failures.Enqueue(failure);
            }

            var ofTheSeries = trial.Worlds.First().Dice.History.Where(fault => fault.Site.StartsWith("series", StringComparison.Ordinal));
            var outcomes = trial.Worlds.Where(world => world.Status is not null).Select(world => $"{world.Status.State}");
            foreach (var happening in ofTheSeries.Select(fault => $"{fault.Mishap}").Concat(outcomes))
            {
                _seen.AddOrUpdate(happening, 1, (_, times) => times + 1);
            }
        });
    }
}
