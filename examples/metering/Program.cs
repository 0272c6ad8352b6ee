// The load of a street, every quarter of an hour. Each meter is enrolled once, and then sends one request for each reading.
// The readings, in kW, are made up, and one is missing.
using System.Globalization;
using BlindMean.Client;
using BlindMean.Contracts;

if (Environment.GetEnvironmentVariable("BLINDMEAN_KEY") is not { } tenantKey)
{
    Console.Error.WriteLine("Set BLINDMEAN_KEY to a tenant key, and BLINDMEAN_URL if the service is not at http://localhost:5080.");
    return 1;
}

var utility = new BlindMeanClient(new Uri(Environment.GetEnvironmentVariable("BLINDMEAN_URL") ?? "http://localhost:5080"), tenantKey);
var table = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "readings.csv")).Select(line => line.Split(',')).ToArray();
var (header, readings) = (table[0], table[1..]);
var start = TimeOf(readings[0]);

var series = await utility.CreateSeriesAsync(new SeriesSpec
{
    Name = "Street load",
    Graph = new GraphSpec { Agents = header[1..] },
    Fields = new Dictionary<string, FieldSpec> { ["load"] = new() { Min = 0, Max = 20, Decimals = 2 } },

    // These readings are old, so the grace reaches to the present. Live meters need only the default, one period.
    Schedule = new Schedule { Start = start, EverySeconds = 900, GraceSeconds = (long)(DateTimeOffset.UtcNow - start).TotalSeconds },
});
var links = await utility.ListSeriesInvitationsAsync(series.Id).ToListAsync();
await Task.WhenAll(links.Select(link => RunMeter(link.Url)));

await foreach (var row in utility.ListSeriesResultsAsync(series.Id))
{
    // A full session closes by itself. The one with the missing reading would wait for it until its grace is over.
    if (await utility.GetSessionAsync(row.Session) is { State: SessionState.Collecting, Progress: var progress }
        && progress.Submitted < progress.Agents)
    {
        await utility.CloseSessionAsync(row.Session);
    }

    var result = (await utility.WaitForResultAsync(row.Session)).Result!;
    Console.WriteLine($"{row.Start.ToOffset(start.Offset):HH:mm}: {result.Fields["load"].Sum} kW from {result.Count} meters");
}

Console.Error.WriteLine($"The console plots the series {series.Id}, and marks where comparing two results could expose a meter.");
return 0;

// In real use this runs on each meter, which needs nothing but its link.
async Task RunMeter(string link)
{
    var meter = await new AgentClient(SecretStore.InMemory()).OpenMemberAsync(link);
    var column = Array.IndexOf(header, meter.Agent);
    foreach (var reading in readings.Where(reading => reading[column] != ""))
    {
        var load = decimal.Parse(reading[column], CultureInfo.InvariantCulture);
        await meter.SubmitAsync(TimeOf(reading), new Dictionary<string, InputValue> { ["load"] = load });
    }
}

static DateTimeOffset TimeOf(string[] reading) => DateTimeOffset.Parse(reading[0], CultureInfo.InvariantCulture);
