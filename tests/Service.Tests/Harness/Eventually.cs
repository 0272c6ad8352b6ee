using System.Diagnostics;

namespace BlindMean.Service.Tests.Harness;

public static class Eventually
{
    /// <summary>
    /// Only a bound against hanging: no test asserts on how long something takes. It is below <see cref="StallLimitAttribute"/>'s,
    /// so that a wait which never ends fails its own test and not the run.
    /// </summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Task Holds(Func<bool> condition, string what) => Holds(() => Task.FromResult(condition()), what);

    public static async Task Holds(Func<Task<bool>> condition, string what)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed < Patience, $"Gave up waiting until {what}.");

            // A long wait looks less often, which leaves the processor to the work that it waits for.
            await Task.Delay((int)Math.Clamp(waited.ElapsedMilliseconds / 20, 20, 250));
        }
    }
}
