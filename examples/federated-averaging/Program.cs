// Federated averaging (McMahan et al., 2017) of a linear model. Each site trains on data that never leaves it, and a
// sealed series publishes, round by round, the mean of the sites' models, weighted by their numbers of samples,
// and the sum of those numbers.
using BlindMean.Client;
using BlindMean.Contracts;

if (Environment.GetEnvironmentVariable("BLINDMEAN_KEY") is not { } tenantKey)
{
    Console.Error.WriteLine("Set BLINDMEAN_KEY to a tenant key, and BLINDMEAN_URL if the service is not at http://localhost:5080.");
    return 1;
}

var coordinator = new BlindMeanClient(
    new Uri(Environment.GetEnvironmentVariable("BLINDMEAN_URL") ?? "http://localhost:5080"), tenantKey);
var device = new AgentClient(SecretStore.InMemory());

// Synthetic data from one true model, which no site has enough samples to find alone.
const int Weights = 64;
const int Rounds = 5;
var random = new Random(1);
var truth = Draw();
var sites = Enumerable.Range(1, 6).ToDictionary(
    site => $"site {site}",
    site => Enumerable.Range(0, 30 + (5 * site)).Select(_ => Draw()).Select(x => (X: x, Y: Dot(truth, x))).ToArray());

var spec = new SeriesSpec
{
    Trust = Trust.Sealed,
    Graph = new GraphSpec { Agents = [.. sites.Keys] },

    // A round still ends if a site goes offline midway.
    Dropouts = 1,
    MinAgents = sites.Count - 1,
    Fields = new Dictionary<string, FieldSpec>
    {
        // A weight outside these bounds is an error at its site. It is never clipped.
        ["model"] = new()
        {
            Type = FieldType.Vector,
            Length = Weights,
            Min = -10,
            Max = 10,
            Decimals = 6,
            WeightBy = "samples",

            // Beside the weighted mean, a plain sum could give away the model of a site with an unusual number of samples.
            WeightedOnly = true,
        },
        ["samples"] = new() { Min = 1, Max = 10_000, Decimals = 0 },
    },
};

// Each site gets one link for all rounds. Its fingerprint holds every round to this spec.
var series = await coordinator.CreateSeriesAsync(spec);
foreach (var risk in series.Privacy.Risks ?? [])
{
    Console.Error.WriteLine($"Risk: {risk.Message}");
}

var fingerprint = await coordinator.VerifySeriesTermsAsync(series.Id, spec);
var links = await coordinator.ListSeriesInvitationsAsync(series.Id, fingerprint).ToListAsync();
await Task.WhenAll([Coordinate(), .. links.Select(link => RunSite(link.Url))]);
await coordinator.DeleteSeriesAsync(series.Id);
return 0;

async Task Coordinate()
{
    for (var round = 1; round <= Rounds; round++)
    {
        var session = await coordinator.OpenNextSessionAsync(series.Id);
        var error = ModelOf(await coordinator.WaitForResultAsync(session.Id)).Zip(truth, (a, b) => a - b).ToArray();
        Console.WriteLine($"Round {round}: distance from the true model {Math.Sqrt(Dot(error, error)):F4}");
    }
}

// In real use this runs at each site, which needs nothing but its link and its data.
async Task RunSite(string link)
{
    var site = await device.OpenMemberAsync(link);
    var model = new double[Weights];
    for (var round = 1; round <= Rounds; round++)
    {
        var seat = await site.OpenSeatAsync(round);
        model = ModelOf(await seat.JoinAsync(new Dictionary<string, InputValue>
        {
            ["model"] = Train(model, sites[site.Agent]),
            ["samples"] = sites[site.Agent].Length,
        }));
    }
}

static double[] ModelOf(Session session) => [.. session.Result!.Fields["model"].WeightedMean!.Vector!.Select(weight => (double)weight)];

double[] Draw() => [.. Enumerable.Range(0, Weights).Select(_ => (2 * random.NextDouble()) - 1)];

static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

static double[] Train(double[] start, (double[] X, double Y)[] samples)
{
    var weights = start;
    foreach (var (x, y) in Enumerable.Repeat(samples, 20).SelectMany(epoch => epoch))
    {
        var step = 0.03 * (y - Dot(weights, x));
        weights = [.. weights.Zip(x, (weight, input) => weight + (step * input))];
    }

    return weights;
}
