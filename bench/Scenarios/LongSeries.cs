using System.Globalization;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using BlindMean.Bench.Rig;
using BlindMean.Contracts;

namespace BlindMean.Bench.Scenarios;

/// <summary>Whether a series can run for years, and how fast it loads history.</summary>
internal static class LongSeries
{
    /// <summary>A year of quarters of an hour.</summary>
    public const int PeriodsInAYear = 365 * 96;

    private const string Header = "After periods | Median session | Live heap | Server memory | Rows | Other records | Data directory";
    private const int EverySeconds = 900;
    private const int Stretches = 12;

    /// <summary>
    /// Three meters report in each period, and the clock then moves on. Sessions are kept for a twelfth of the run, which in a
    /// year is about the default of 30 days. From then on, only the rows should grow.
    /// </summary>
    public static async Task AYear(Report report, int periods)
    {
        using var server = await Server.StartOnAClock();
        var key = (await server.NewTenant()).Key;
        var start = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        var spec = Workloads.Generated(3);
        var series = await Send<Series>(server, key, HttpMethod.Post, "/v1/series", Json(new SeriesSpec
        {
            Graph = spec.Graph,
            Fields = spec.Fields,
            Schedule = new Schedule { Start = start, EverySeconds = EverySeconds },
            KeepSeconds = periods == PeriodsInAYear ? null : (long)periods / Stretches * EverySeconds,
        }));
        var path = $"/v1/series/{series.Id}";
        var members = (await Send<Page<MemberInvitation>>(server, key, HttpMethod.Get, $"{path}/invitations")).Items;

        async Task RunPeriod(int number, DateTimeOffset at)
        {
            var values = new Dictionary<string, InputValue> { [Workloads.Field] = number % 1_000 };
            var reading = JsonSerializer.SerializeToUtf8Bytes(new SeriesInput { At = at, Values = values }, WireJson.Options);
            await Task.WhenAll(members.Select(member => Organiser.Put(new Uri(server.Url, $"{path}/input"), member.Token, reading)));
            var id = (await Send<Session>(server, key, HttpMethod.Get, $"{path}/sessions/{number}")).Id;
            await new Organiser(server, key).CheckedResult(id, 3 * (number % 1_000));
        }

        foreach (var stretch in Enumerable.Range(1, periods).Chunk(periods / Stretches))
        {
            var seconds = new List<double>();
            foreach (var number in stretch)
            {
                var at = start.AddSeconds((number - 1L) * EverySeconds);
                await Organiser.Put(new Uri(server.Url, $"/bench/clock/{at.ToUnixTimeSeconds()}"), token: "none", body: []);
                seconds.Add(await Report.Seconds(() => RunPeriod(number, at)));
            }

            var held = await Send<ClockHost.Holdings>(server, key, HttpMethod.Get, "/bench/holdings");
            report.Row(
                Header,
                $"{stretch[^1]:N0}",
                Report.Time(Report.Percentile(seconds, 0.5)),
                Report.Megabytes(held.HeapBytes),
                Report.Megabytes(server.Memory),
                $"{held.RowBytes / 1e6:0.00} MB",
                $"{(held.RecordBytes - held.RowBytes) / 1e6:0.00} MB in {held.Records:N0}",
                Report.Megabytes(server.StoredBytes));
        }

        var expected = Enumerable.Range(1, periods).Select(number => $"{3 * (number % 1_000)}");
        Report.Check((await Sums(server, key, path)).SequenceEqual(expected), "the rows of the year");
    }

    /// <summary>A real day of 207 road sensors, as one wide table, from creation to the last row of results.</summary>
    public static async Task ADayOfSensors(Report report)
    {
        var file = Path.Combine(report.DataFolder, "sensors/metr-la.day.csv");
        if (!File.Exists(file))
        {
            await Console.Error.WriteLineAsync($"Skipped the sensors: there is no {file}.");
            return;
        }

        var table = await File.ReadAllLinesAsync(file);
        var expected = (await File.ReadAllLinesAsync(Path.ChangeExtension(file, "sums.csv"))).Skip(1)
            .Select(line => $"{ExactNumber.Parse(line.Split(',')[2])}");
        var start = DateTimeOffset.Parse(table[1].Split(',')[0], CultureInfo.InvariantCulture);
        var spec = new SeriesSpec
        {
            Graph = new GraphSpec { Agents = table[0].Split(',')[1..] },
            Fields = new Dictionary<string, FieldSpec> { [Workloads.Field] = new() { Min = 0, Max = 100, Decimals = 9 } },
            Schedule = new Schedule { Start = start, EverySeconds = 300, GraceSeconds = int.MaxValue },
        };

        // A cold server, since history is loaded once.
        using var server = await Server.StartService();
        var key = (await server.NewTenant()).Key;
        var seconds = await server.Time(async () =>
        {
            var path = $"/v1/series/{(await Send<Series>(server, key, HttpMethod.Post, "/v1/series", Json(spec))).Id}";
            await Send<SeriesReceipt>(server, key, HttpMethod.Post, $"{path}/inputs", new StringContent(string.Join('\n', table)));
            Report.Check((await Sums(server, key, path)).SequenceEqual(expected), "the sensors' sums");
        });
        report.Row(
            "Table | Time | Peak server memory",
            $"{spec.Graph.Agents.Count} sensors × {table.Length - 1} periods",
            Report.Time(seconds),
            Report.Megabytes(server.PeakMemory));
    }

    private static async Task<List<string>> Sums(Server server, string key, string path)
    {
        var sums = new List<string>();
        for (var after = "0"; after is not null;)
        {
            var page = await Send<Page<SeriesResult>>(server, key, HttpMethod.Get, $"{path}/results?after={after}");
            sums.AddRange(page.Items.Select(row => $"{row.Result?.Fields[Workloads.Field].Sum}"));
            after = page.Next;
        }

        return sums;
    }

    private static JsonContent Json(SeriesSpec spec) => JsonContent.Create(spec, options: WireJson.Options);

    private static async Task<T> Send<T>(Server server, string key, HttpMethod method, string path, HttpContent? body = null)
    {
        using var request = new HttpRequestMessage(method, new Uri(server.Url, path)) { Content = body };
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", key);
        using var response = await Server.Http.SendAsync(request);
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<T>(WireJson.Options))!;
    }
}
