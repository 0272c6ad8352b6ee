using BlindMean.Api.Hosting;
using BlindMean.Hosting.Embedded;
using Microsoft.AspNetCore.Builder;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Bench.Rig;

/// <summary>The real service, with a date that the benchmark moves on, and a look at what it holds.</summary>
internal static class ClockHost
{
    public const string Command = "serve-on-a-clock";

    public static async Task Run(string[] args)
    {
        var clock = new MovedClock();
        var app = ApiHost.Build(args, builder => builder.Services.AddSingleton<TimeProvider>(clock));
        app.MapPut("/bench/clock/{seconds}", (long seconds) => clock.MoveTo(DateTimeOffset.FromUnixTimeSeconds(seconds)));
        app.MapGet("/bench/holdings", () => Measure(app.Services.GetRequiredService<DataDirectory>().PathOf("blindmean.db")));
        await app.RunAsync();
    }

    private static Holdings Measure(string database)
    {
        using var connection = new SqliteConnection($"Data Source={database};Mode=ReadOnly;Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(
            "SELECT total(length(data)) FILTER (WHERE key LIKE '%/series/rows-%'), total(length(data)), count(*) FROM records", connection);
        using var sums = command.ExecuteReader();
        sums.Read();
        return new Holdings(GC.GetTotalMemory(forceFullCollection: true), sums.GetInt64(0), sums.GetInt64(1), sums.GetInt64(2));
    }

    internal sealed record Holdings(long HeapBytes, long RowBytes, long RecordBytes, long Records);

    /// <summary>Timers keep their pace.</summary>
    private sealed class MovedClock : TimeProvider
    {
        private long _ticksAhead;

        public void MoveTo(DateTimeOffset time) => Volatile.Write(ref _ticksAhead, (time - base.GetUtcNow()).Ticks);

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddTicks(Volatile.Read(ref _ticksAhead));
    }
}
