using System.Security.Cryptography;
using BlindMean.Hosting.Embedded;

namespace BlindMean.Service.Tests.Embedded;

public sealed class LogErasureTests
{
    [Theory]
    [InlineData("SELECT count(*) FROM records")]
    [InlineData("INSERT OR REPLACE INTO records VALUES ('busy', 1, randomblob(100))")]
    public async Task A_deleted_record_leaves_the_files_within_ten_seconds_of_traffic_that_never_pauses(string traffic)
    {
        using var folder = new TempFolder();
        using var directory = new DataDirectory(folder.Path);
        var clock = new SteppedClock();
        using var database = new SqliteDatabase(directory, clock);
        var files = new StoredRecords(folder.Path);
        Task Execute(string sql, params object[] values) => database.Run(() => database.Statement(sql, values).ExecuteNonQuery());

        // More than once, because the first erasure must not be the last.
        for (var round = 0; round < 3; round++)
        {
            var secret = RandomNumberGenerator.GetBytes(32);
            await Execute("INSERT INTO records VALUES ('secret', 1, $0)", secret);
            Assert.True(await Holds(database, files, secret));
            await Execute("DELETE FROM records WHERE key = 'secret'");

            for (var halfSeconds = 0; halfSeconds < 20; halfSeconds++)
            {
                clock.Step(TimeSpan.FromSeconds(0.5));
                await Execute(traffic);
            }

            Assert.False(await Holds(database, files, secret));
        }
    }

    /// <summary>Reads on the database's thread, so that the time it takes is no pause in the traffic.</summary>
    private static Task<bool> Holds(SqliteDatabase database, StoredRecords files, byte[] secret) =>
        database.Run(() => files.AllBytes().AsSpan().IndexOf(secret) >= 0);

    private sealed class SteppedClock : TimeProvider
    {
        private long _ticks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Interlocked.Read(ref _ticks);

        public void Step(TimeSpan time) => Interlocked.Add(ref _ticks, time.Ticks);
    }
}
