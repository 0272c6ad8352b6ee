using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Hosting;

namespace BlindMean.Grains.Scheduling;

/// <summary>
/// Gives memory back after a burst of work. The garbage collector runs only when something allocates, so a silo that has
/// gone quiet would keep the heap of its largest session for ever. This collects once, when the idle grains have left.
/// </summary>
internal sealed class IdleMemory(IMemoryCache cache) : BackgroundService
{
    public static readonly TimeSpan GrainLifetime = TimeSpan.FromSeconds(60);
    public static readonly TimeSpan Tick = TimeSpan.FromSeconds(10);

    /// <summary>More than this in one tick is work; less is reminders and health checks.</summary>
    private const long BusyBytes = 16 << 20;

    private const int QuietTicks = 2;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Tick);
        var (allocated, quietFor) = (0L, 0);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            var now = GC.GetTotalAllocatedBytes();
            (allocated, quietFor) = (now, now - allocated > BusyBytes ? 0 : quietFor + 1);

            // Once for what the work left behind, and once more for the grains and profiles that have expired since.
            if (quietFor == QuietTicks || quietFor == QuietTicks + (int)(GrainLifetime / Tick))
            {
                (cache as MemoryCache)?.Compact(0);
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }
        }
    }
}
