using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using Xunit.v3;

[assembly: StallLimit]

namespace BlindMean.Tests.Support;

/// <summary>
/// Ends this process once no test has started or finished for a while. `dotnet test` reports a stalled run by itself, but ends
/// only its own host, which would leave this process and the servers that it started running.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class StallLimitAttribute : BeforeAfterTestAttribute
{
    /// <summary>A little longer than the limit in tests/Directory.Build.props, so that the report comes first.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(10)
        + TimeSpan.FromMinutes(double.Parse(Environment.GetEnvironmentVariable("STALL_MINUTES") ?? "4", CultureInfo.InvariantCulture));

    private static readonly ConcurrentDictionary<string, string> Running = [];
    private static readonly Timer Alarm = new(_ => EndTheRun());

    public override void Before(MethodInfo methodUnderTest, IXunitTest test)
    {
        Running[test.UniqueID] = test.TestDisplayName;
        Alarm.Change(Limit, Timeout.InfiniteTimeSpan);
    }

    public override void After(MethodInfo methodUnderTest, IXunitTest test)
    {
        Running.TryRemove(test.UniqueID, out _);
        Alarm.Change(Limit, Timeout.InfiniteTimeSpan);
    }

    private static void EndTheRun()
    {
        if (Debugger.IsAttached)
        {
            return;
        }

        Console.Error.WriteLine($"The run has stalled in {string.Join(", ", Running.Values.DefaultIfEmpty("a fixture"))}.");
        Environment.Exit(1);
    }
}
