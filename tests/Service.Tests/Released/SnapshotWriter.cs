using System.Text.Json;

namespace BlindMean.Service.Tests.Released;

/// <summary>Run on request, when a release is made: see tests/released/README.md.</summary>
public sealed class SnapshotWriter
{
    [Fact(Explicit = true)]
    public async Task Write_the_snapshots_of_this_release()
    {
        File.WriteAllText(Snapshots.PathOf("openapi.json"), $"{(await Snapshots.TodaysOpenApi()).Text}\n");
        File.WriteAllText(
            Snapshots.PathOf("command-line.json"), $"{JsonSerializer.Serialize(Snapshots.TodaysCommandLine(), Snapshots.Json)}\n");
        File.WriteAllLines(Snapshots.PathOf("fault-codes.txt"), Snapshots.TodaysFaultCodes());
        File.WriteAllLines(Snapshots.PathOf("settings.txt"), Snapshots.TodaysSettings());
    }
}
