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
        var times = await report.Medians(
            "hosted", () => server.Time(() => tenant.Run(spec)), () => floor.TimePuts(10_000, Organiser.InputBody(1)));
        report.Slower("Hosted, 10,000 agents of degree 6", times[0], "The floor: 10,000 bare PUTs", times[1]);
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
