using BlindMean.Bench.Rig;

namespace BlindMean.Bench.Scenarios;

internal static class ManyTenants
{
    public static async Task SmallSessions(Report report)
    {
        using var floor = await Server.StartFloor();
        using var server = await Server.StartService();
        var (tenants, latencies) = (await NewTenants(server), new List<double[]>());
        var times = await report.Medians(
            "tenants",
            () => server.Time(async () => latencies.Add(await RunThousand(tenants))),
            () => floor.TimePuts(10_000, Organiser.InputBody(1)));

        var measured = latencies.TakeLast(report.Runs).SelectMany(run => run).ToList();
        var spread = $"p50 {Report.Time(Report.Percentile(measured, 0.5))}, p99 {Report.Time(Report.Percentile(measured, 0.99))}";
        report.Slower(
            $"1,000 sessions of 10 from 50 tenants, 64 at a time ({spread})", times[0], "The floor: 10,000 bare PUTs", times[1]);
    }

    /// <summary>Small sessions run back to back from the giant's last input until its result.</summary>
    public static async Task BesideAGiant(Report report)
    {
        using var server = await Server.StartService();
        var (tenant, giant, small, large) =
            (await server.NewTenant(), await server.NewTenant(), Workloads.Generated(10), Workloads.RandomDegree6(100_000));
        async Task<List<double>> Sample(Func<int, bool> more)
        {
            var samples = new List<double>();
            while (more(samples.Count))
            {
                samples.Add(await Report.Seconds(() => tenant.Run(small)));
            }

            await server.UntilQuiet();
            return samples;
        }

        var giantTimes = new List<double>();
        var times = await report.Medians(
            "neighbour",
            async () =>
            {
                var (id, sum) = await giant.Submit(large);
                var computing = giant.CheckedResult(id, sum);
                var samples = await Sample(count => count < 5_000 && !computing.IsCompleted);
                await computing;
                giantTimes.Add(samples.Sum());
                await Console.Error.WriteLineAsync(
                    $"  {samples.Count} sessions in {samples.Sum():0.0} s: p50 {Report.Time(Report.Percentile(samples, 0.5))}, "
                    + $"p90 {Report.Time(Report.Percentile(samples, 0.9))}, slowest {Report.Time(samples.Max())}");
                return Report.Percentile(samples, 0.99);
            },
            async () => Report.Percentile(await Sample(count => count < 200), 0.5));
        var giantTime = Report.Time(Report.Percentile(giantTimes.TakeLast(report.Runs), 0.5));
        var work = $"A session of 10, p99, while another tenant's 100,000 compute (for {giantTime})";
        report.Slower(work, times[0], "Its median on an idle server", times[1]);
    }

    public static Task<Organiser[]> NewTenants(Server server) => Task.WhenAll(Enumerable.Range(0, 50).Select(_ => server.NewTenant()));

    /// <returns>Each session's seconds. A session's agents submit in turn, so that 64 requests are in flight, as for the floor.</returns>
    public static async Task<double[]> RunThousand(Organiser[] tenants)
    {
        var (spec, seconds) = (Workloads.Generated(10), new double[1_000]);
        await Organiser.ForEach(seconds.Length, Organiser.Connections, async at =>
            seconds[at] = await Report.Seconds(() => tenants[at % tenants.Length].Run(spec, atOnce: 1)));
        return seconds;
    }
}
