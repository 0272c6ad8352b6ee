using System.Text.RegularExpressions;

namespace BlindMean.Service.Tests.Clients;

public sealed class SeriesCommandTests
{
    private const string Local = "Zeit;a;b;c;d\n27.10.2024 02:00;1,5;2;3;4\n27.10.2024 02:00;1;;3;5\n27.10.2024 04:00;1;;;2\n";

    private static readonly string[] Run = ["run", "--min", "0", "--max", "100", "--decimals", "9", "--inputs"];

    [Fact]
    public async Task Real_sensors_give_the_known_sums_from_a_wide_table_and_from_a_long_one()
    {
        using var cli = await CommandLine.ForNewTenant();
        var lines = File.ReadLines(SharedData.PathOf("sensors/metr-la.day.csv")).Take(4).ToList();
        var sensors = lines[0].Split(',')[1..];
        var rows = lines.Skip(1).Select(line => line.Split(','))
            .SelectMany(cells => sensors.Zip(cells[1..], (sensor, speed) => $"{sensor},{cells[0]},{speed}"));
        var expected = SharedData.Rows("sensors/metr-la.day.sums.csv").Take(3).Select(row => string.Join(' ', row));

        foreach (var table in new[] { lines, [.. rows.Order().Prepend("sensor,time,speed")] })
        {
            var run = await cli.Run([.. Run, cli.Write("day.csv", string.Join('\n', table)), "--time-column", "time"]);
            Assert.Equal(expected, Rows(run.StandardOutput).Select(cells => $"{cells[1]} {cells[2]} {cells[4]}"));
            Assert.Contains("3 of 3 periods", run.Output);
        }
    }

    [Theory]
    [InlineData("--trust", "hosted")]
    [InlineData("--trust", "sealed")]
    [InlineData("--helpers", "true")]
    public async Task Local_times_with_a_repeated_hour_and_missing_readings_run_in_every_form(string flag, string value)
    {
        using var cli = await CommandLine.ForNewTenant();

        var run = await cli.Run([.. Run, cli.Write("local.csv", Local), "--time-column", "Zeit", "--time-zone", "CET", flag, value]);

        Assert.Equal(
            [
                "1 2024-10-27T02:00:00+02:00 4 2.625 10.5",
                "2 2024-10-27T02:00:00+01:00 3 3 9 changed-roster",
                "4 2024-10-27T04:00:00+01:00 - - - too-few-inputs",
            ],
            Rows(run.StandardOutput).Select(cells => string.Join(' ', cells)));
    }

    [Fact]
    public async Task A_table_is_loaded_once_its_zone_is_named()
    {
        using var cli = await CommandLine.ForNewTenant();
        var (id, _) = await Create(
            cli, """ "schedule": { "start": "2024-10-27T00:00:00Z", "everySeconds": 3600, "graceSeconds": 3000000000 } """);
        string[] load = ["series", "load", id, cli.Write("local.csv", Local), "--close"];

        Assert.Contains("Set --time-zone to", await cli.Fails([.. Run, load[3], "--time-column", "1"]));
        Assert.Contains("option timeZone", await cli.Fails(load));
        Assert.Equal(9, (int)(await cli.Json([.. load, "--time-zone", "Europe/Berlin"]))["accepted"]);
        var rows = (await cli.Json("series", "results", id, "--from", "2024-10-27T02:00+01:00"))["items"].AsArray();
        Assert.Equal([2, 4], rows.Select(row => (int)row["number"]));
    }

    [Fact]
    public async Task One_link_serves_each_session_and_a_killed_helper_resumes()
    {
        using var cli = await CommandLine.ForNewTenant();
        var (id, links) = await Create(cli, """ "trust": "sealed", "helpers": ["service", "auditor"] """);
        var device = new Client.AgentClient(Client.SecretStore.InMemory());
        Task Others(decimal load) => Task.WhenAll("bcd".Select(agent => device.JoinAsync(links[$"{agent}"], Gathering.Load(load))));
        Assert.All(links.Values, link => Assert.Contains("&terms=", link));

        var killed = cli.Start("helper", links["auditor"], "--follow");
        await cli.Run("series", "next", id);
        await cli.Run("join", links["a"], "--value", "load=1", "--no-wait");
        killed.Kill();

        var helper = cli.Start("helper", links["auditor"], "--follow");
        await Others(2);
        var second = cli.Start("join", links["a"], "--value", "load=5", "--number", "2");
        await cli.Run("series", "next", id);
        await Others(10);

        Assert.Matches(@"load +sum +35\s", (await second.Exits(0)).StandardOutput);
        await Eventually.Holds(() => helper.Output.Contains("Session 2: 4 inputs, mean 8.75, sum 35"), "the helper has logged it");
        Assert.Matches(@"^number,session,start.*\s+1,.*,1\.75,7,", (await cli.Run("series", "results", id, "--csv")).StandardOutput);
    }

    private static IEnumerable<string[]> Rows(string table) => table.Trim().Split('\n').Skip(1).Select(
        line => Regex.Split(line.Trim(), " +"));

    private static async Task<(string Id, Dictionary<string, string> Links)> Create(CommandLine cli, string members)
    {
        var spec = $$"""{ "graph": { "agents": ["a", "b", "c", "d"] }, "fields": { "load": { "min": 0, "max": 99 } }, {{members}} }""";
        var id = (string)(await cli.Json("series", "create", cli.Write("spec.json", spec)))["id"];
        var invitations = (await cli.Json("series", "invitations", id))["items"].AsArray();
        return (id, invitations.ToDictionary(member => (string)member["agent"], member => (string)member["url"]));
    }
}
