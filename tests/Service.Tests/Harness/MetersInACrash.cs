using System.Collections.Concurrent;
using System.Net.Sockets;

namespace BlindMean.Service.Tests.Harness;

/// <summary>
/// Meters that report on both sides of a period's end while the service is killed. Each reading is a power of two of its own,
/// so a sum names any that was lost, counted twice, or put in the other period.
/// </summary>
public sealed class MetersInACrash(TestSeries series, DateTimeOffset boundary)
{
    private const int Meters = 16;
    private const int PeriodSeconds = 60;

    private readonly ConcurrentBag<int> _acknowledged = [];

    public static async Task<MetersInACrash> Enrol(User tenant)
    {
        var boundary = DateTimeOffset.UtcNow.AddSeconds(2);
        var schedule = new { start = boundary.AddSeconds(-PeriodSeconds), everySeconds = PeriodSeconds, graceSeconds = 3600 };
        var spec = Specs.Generated(Meters, max: 1L << (2 * Meters), decimals: 0).With("schedule", schedule);
        return new MetersInACrash(await TestSeries.Create(tenant, spec), boundary);
    }

    /// <summary>One meter stays silent, so both sessions are still collecting afterwards.</summary>
    public Task ReportDuring(Func<Task> kill) =>
        Parallel.ForAsync(0, 2 * (Meters - 1), new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (reading, _) =>
        {
            try
            {
                await Send(series, reading, 1L << reading).Expect(200);
                _acknowledged.Add(reading);
            }
            catch (Exception exception) when (exception is HttpRequestException or SocketException)
            {
                // The kill cut this call off, so its outcome is unknown.
            }

            if (reading == Meters / 2)
            {
                await kill();
            }
        });

    public Task UntilThePeriodIsOver() => Eventually.Holds(() => DateTimeOffset.UtcNow > boundary, "the first period is over");

    public async Task AssertEachReadingCountsOnce(User restarted)
    {
        Assert.NotEmpty(_acknowledged);
        var resumed = series.At(restarted);
        for (var reading = 0; reading < 2 * Meters; reading++)
        {
            // Those that were acknowledged repeat with another value, which must change nothing.
            await Send(resumed, reading, _acknowledged.Contains(reading) ? 0 : 1L << reading).Expect(200);
        }

        Assert.Equal(0x5555_5555, TestSeries.SumOf(await resumed.EndedRow(1)));
        Assert.Equal(0xAAAA_AAAA, TestSeries.SumOf(await resumed.EndedRow(2)));
    }

    /// <summary>Even readings are of the first period's last instant, and odd ones of the second's first.</summary>
    private Task<Reply> Send(TestSeries to, int reading, long load) =>
        to.Submit($"{reading / 2}", boundary.AddTicks((reading % 2) - 1), load, idempotencyKey: $"{reading}");
}
