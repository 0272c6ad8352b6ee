using BlindMean.Bench.Rig;
using BlindMean.Contracts;

namespace BlindMean.Bench.Scenarios;

internal static class HostedScale
{
    public static async Task BesideTheFloor(Report report)
    {
        using var floor = await Server.StartFloor();
        using var server = await Server.StartService();
        var (tenant, spec) = (await server.NewTenant(), Workloads.RandomDegree6(10_000));
        var collecting = new List<double>();
        var times = await report.Medians("hosted", () => server.Time(Session), () => floor.TimePuts(10_000, Organiser.InputBody(1)));
        report.Slower("Hosted, 10,000 agents of degree 6", times[0], "The floor: 10,000 bare PUTs", times[1]);
        report.Slower("Of that, until the last receipt", Report.Percentile(collecting.TakeLast(report.Runs), 0.5), "The same", times[1]);

        async Task Session()
        {
            var submitted = (Id: "", Sum: 0m);
            collecting.Add(await Report.Seconds(async () => submitted = await tenant.Submit(spec)));
            await tenant.CheckedResult(submitted.Id, submitted.Sum);
        }
    }

    /// <summary>Each cold run has a new server, and the same server's third session is the warm one.</summary>
    public static async Task ColdBesideWarm(Report report)
    {
        var (spec, cold, warm) = (Workloads.RandomDegree6(10_000), new List<double>(), new List<double>());
        using var tool = new InstalledServer();
        await tool.Install();

        // One more than counts, since the benchmark's own process is cold at first.
        for (var run = 0; run <= report.Runs; run++)
        {
            using var server = await Server.StartInstalled(tool);
            var tenant = await server.NewTenant();
            cold.Add(await server.Time(() => tenant.Run(spec)));
            await server.Time(() => tenant.Run(spec));
            warm.Add(await server.Time(() => tenant.Run(spec)));
        }

        report.Slower(
            "The packaged server's first session of 10,000",
            Report.Percentile(cold.Skip(1), 0.5),
            "Its third",
            Report.Percentile(warm.Skip(1), 0.5));
    }

    public static async Task TenTimesTheAgents(Report report)
    {
        await Grow(report, "100,000 agents of degree 6", Workloads.RandomDegree6);
        await Grow(report, "a path of 100,000", Workloads.Path);
    }

    private static async Task Grow(Report report, string name, Func<int, SessionSpec> shape)
    {
        using var server = await Server.StartService();
        var (tenant, large, small) = (await server.NewTenant(), shape(100_000), shape(10_000));
        var times = await report.Medians(name, () => server.Time(() => tenant.Run(large)), () => server.Time(() => tenant.Run(small)));
        report.Slower($"Hosted, {name}", times[0], "The same shape at 10,000", times[1]);
        report.Compare("The server's peak memory over those runs", Report.Megabytes(server.PeakMemory));
    }
}
