// Federated averaging (McMahan et al., 2017) of a linear model. Each site trains on data that never leaves it, and a
// sealed session publishes the mean of the sites' models, weighted by their numbers of samples, and the sum of those numbers.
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
var random = new Random(1);
var truth = Draw();
var sites = Enumerable.Range(1, 6).ToDictionary(
    site => $"site {site}",
    site => Enumerable.Range(0, 30 + (5 * site)).Select(_ => Draw()).Select(x => (X: x, Y: Dot(truth, x))).ToArray());

var spec = new SessionSpec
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

var model = new double[Weights];
for (var round = 1; round <= 5; round++)
{
    var session = await coordinator.CreateSessionAsync(spec);
    foreach (var risk in session.Privacy.Risks ?? [])
    {
        Console.Error.WriteLine($"Risk: {risk.Message}");
    }

    var fingerprint = await coordinator.VerifyTermsAsync(session.Id, spec);
    var invitations = await coordinator.ListInvitationsAsync(session.Id, fingerprint).ToListAsync();
    var ended = await Task.WhenAll(invitations.Select(site => device.JoinAsync(site.Url, new Dictionary<string, InputValue>
    {
        ["model"] = Train(model, sites[site.Agent]),
        ["samples"] = sites[site.Agent].Length,
    })));

    model = [.. ended[0].Result!.Fields["model"].WeightedMean!.Vector!.Select(weight => (double)weight)];
    Console.WriteLine(
        $"Round {round}: distance from the true model {Math.Sqrt(model.Zip(truth, (a, b) => (a - b) * (a - b)).Sum()):F4}");
    await coordinator.DeleteSessionAsync(session.Id);
}

return 0;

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
