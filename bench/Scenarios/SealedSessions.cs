using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using BlindMean.Bench.Rig;
using BlindMean.Client;
using BlindMean.Contracts;

namespace BlindMean.Bench.Scenarios;

/// <summary>Every participant is played by the client library in this process, with its secrets in memory, over HTTP.</summary>
internal static class SealedSessions
{
    private const int VectorLength = 100_000;

    public static async Task BesideJiff(Report report)
    {
        var times = await Beside(report, "jiff", Workloads.Generated(100) with { Tolerate = 98 }, () => RunPeer("jiff.js", 100));
        report.Faster("Sealed, 100 agents on the complete graph", times[0], "jiff-mpc 1.0.0, 100 parties", times[1]);
    }

    public static async Task BesidePrio3(Report report)
    {
        var times = await Beside(
            report, "prio3", Workloads.Generated(1_000) with { Helpers = ["service", "organiser"] }, () => RunPeer("prio3.js", 1_000));
        report.Faster(
            "Sealed, 1,000 participants through two helpers", times[0], "@divviup/prio3 0.8.0, 1,000 reports of 18 bits", times[1]);
    }

    public static async Task BesideKeyAgreement(Report report)
    {
        var times = await Beside(report, "peers", Workloads.Generated(1_000), () => Report.Seconds(() => AgreeOnKeys(1_000, degree: 6)));
        report.Slower("Sealed, 1,000 agents of degree 6", times[0], "Its 6,000 key agreements alone, on all cores", times[1]);
    }

    public static async Task BesideUpload(Report report)
    {
        static long Millionths(int agent, int position) => (((agent * 7919L) + (position * 104_729L)) % 2_000_001) - 1_000_000;
        var vectors = Enumerable.Range(0, 100)
            .Select(agent => Enumerable.Range(0, VectorLength).Select(at => Millionths(agent, at) / 1e6).ToArray()).ToList();
        var sums = Enumerable.Range(0, VectorLength)
            .Select(at => new ExactNumber(Enumerable.Range(0, 100).Sum(agent => Millionths(agent, at)), 6)).ToList();
        var field = new FieldSpec { Type = FieldType.Vector, Length = VectorLength, Min = -1, Max = 1 };
        var spec = Workloads.Generated(100) with { Fields = new Dictionary<string, FieldSpec> { [Workloads.Field] = field } };

        using var floor = await Server.StartFloor();
        using var server = await Server.StartService();
        var (tenant, bytes) = (await server.NewTenant(), RandomNumberGenerator.GetBytes(sizeof(long) * VectorLength));
        var times = await report.Medians(
            "vectors",
            () => server.Time(async () => Report.Check(
                (await Play(tenant, spec, agent => vectors[int.Parse(agent, CultureInfo.InvariantCulture)])).Vector!.SequenceEqual(sums),
                "a vector's sums")),
            () => floor.TimePuts(100, bytes));
        report.Slower("Sealed, 100 agents of degree 6, vectors of 100,000", times[0], "Uploading and storing the same 80 MB", times[1]);
    }

    private static async Task<double[]> Beside(Report report, string name, SessionSpec spec, Func<Task<double>> other)
    {
        using var server = await Server.StartService();
        var (tenant, sum) = (await server.NewTenant(), spec.Graph.Agents!.Sum(Workloads.ValueOf));
        return await report.Medians(
            name,
            () => server.Time(
                async () => Report.Check((await Play(tenant, spec, agent => Workloads.ValueOf(agent))).Number == sum, "a sealed sum")),
            other);
    }

    private static async Task<Figure> Play(Organiser tenant, SessionSpec spec, Func<string, InputValue> valueOf)
    {
        var id = (await tenant.Client.CreateSessionAsync(spec with { Trust = Trust.Sealed })).Id;
        var invitations = await tenant.Client.ListInvitationsAsync(id).ToListAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, MaxConnectionsPerServer = Organiser.Connections });
        var agents = new AgentClient(SecretStore.InMemory(), http);
        async Task<Session> TakePart(Invitation seat) => seat.Role == Role.Helper
            ? await (await agents.OpenAsync(seat.Url)).HelpAsync()
            : await agents.JoinAsync(seat.Url, new Dictionary<string, InputValue> { [Workloads.Field] = valueOf(seat.Agent) });

        var sessions = await Task.WhenAll(invitations.OrderByDescending(seat => seat.Role).Select(TakePart));
        return sessions[0].Result!.Fields[Workloads.Field].Sum!;
    }

    /// <summary>Each key is made and imported once, as in the client, and each agent agrees a secret with each neighbour.</summary>
    private static Task AgreeOnKeys(int agents, int degree)
    {
        var keys = ParallelEnumerable.Range(0, agents).Select(_ => ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256)).ToArray();
        var imported = keys.AsParallel().AsOrdered().Select(key =>
        {
            using var point = ECDiffieHellman.Create(key.ExportParameters(includePrivateParameters: false));
            return point.PublicKey;
        }).ToArray();
        Parallel.For(0, agents, agent =>
        {
            using var own = keys[agent];
            for (var link = 1; link <= degree; link++)
            {
                own.DeriveRawSecretAgreement(imported[(agent + link) % agents]);
            }
        });
        Array.ForEach(imported, key => key.Dispose());
        return Task.CompletedTask;
    }

    /// <summary>The script checks its own sum, and prints its own time, which leaves out starting Node.</summary>
    private static async Task<double> RunPeer(string script, int parties)
    {
        var path = Path.Combine(Checkout.Root, "bench/peers", script);
        using var node = Process.Start(new ProcessStartInfo("node", [path, $"{parties}"]) { RedirectStandardOutput = true })!;
        try
        {
            var output = await node.StandardOutput.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(2));
            return double.Parse(output.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture);
        }
        finally
        {
            node.Kill();
        }
    }
}
