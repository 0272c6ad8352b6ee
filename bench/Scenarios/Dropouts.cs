using BlindMean.Bench.Rig;
using BlindMean.Client;
using BlindMean.Contracts;

namespace BlindMean.Bench.Scenarios;

/// <summary>
/// One peer in ten vanishes after its shares, which is the dropout that costs most to undo. The time during which the session
/// only waits for them is left out.
/// </summary>
internal static class Dropouts
{
    private const int RoundSeconds = 8;

    public static async Task BesidePlainPeers(Report report)
    {
        await Compare(report, "1,000 peers", Workloads.Generated(1_000), (agent, _) => Workloads.ValueOf($"{agent}"));

        var field = new FieldSpec { Type = FieldType.Vector, Length = 100_000, Min = 0, Max = 1_000_000, Decimals = 0 };
        await Compare(
            report,
            "100 peers with vectors of 100,000",
            Workloads.Generated(100) with { Fields = new Dictionary<string, FieldSpec> { [Workloads.Field] = field } },
            (agent, position) => ((agent * 7919L) + (position * 104_729L)) % 1_000_001);
    }

    private static async Task Compare(Report report, string name, SessionSpec spec, Func<int, int, decimal> valueAt)
    {
        var (peers, length) = (spec.Graph.Agents!.Count, spec.Fields[Workloads.Field].Length);
        var values = Enumerable.Range(0, peers).Select(agent => length is null
            ? (InputValue)valueAt(agent, 0)
            : Enumerable.Range(0, length.Value).Select(position => (double)valueAt(agent, position)).ToArray()).ToArray();
        var plain = spec with { Trust = Trust.Sealed };
        var random = new Random(1);

        using var server = await Server.StartService();
        var tenant = await server.NewTenant();
        var times = await report.Medians(
            "dropouts",
            () => Run(plain with { Dropouts = 10, RoundTimeoutSeconds = RoundSeconds }, leaving: peers / 10),
            () => Run(plain, leaving: 0));
        report.Slower(
            $"Sealed, {name} of degree 12, {peers / 10} dropping out, without the wait for them",
            times[0],
            "The same without recovery, at degree 6",
            times[1]);

        async Task<double> Run(SessionSpec run, int leaving)
        {
            int[] order = [.. Enumerable.Range(0, peers)];
            random.Shuffle(order);
            var (sum, waited) = (Figure.Undefined, 0.0);
            var seconds = await server.Time(async () => (sum, waited) = await Play(tenant, run, values, [.. order[..leaving]]));
            var stayed = order[leaving..];
            var sums = (sum.Vector ?? [sum.Number!.Value]).Index();
            Report.Check(sums.All(lane => lane.Item == stayed.Sum(agent => valueAt(agent, lane.Index))), "the sum of those who stayed");
            return seconds - waited;
        }
    }

    private static async Task<(Figure Sum, double Waited)> Play(
        Organiser tenant, SessionSpec spec, InputValue[] values, HashSet<int> leaving)
    {
        var id = (await tenant.Client.CreateSessionAsync(spec)).Id;
        var invitations = await tenant.Client.ListInvitationsAsync(id).ToListAsync();
        using var network = new Network([.. leaving.Select(agent => invitations[agent].Token)], values.Length - leaving.Count);
        using var http = new HttpClient(network);
        var agents = new AgentClient(SecretStore.InMemory(), http);
        var peers = invitations.Select((seat, agent) =>
            agents.JoinAsync(seat.Url, new Dictionary<string, InputValue> { [Workloads.Field] = values[agent] })).ToList();
        var staying = Task.WhenAll(peers.Where((_, agent) => !leaving.Contains(agent)));

        var waited = 0.0;
        if (leaving.Count > 0 && await Task.WhenAny(network.AllMasked, staying) == network.AllMasked)
        {
            var deadline = (await tenant.Client.GetSessionAsync(id)).Progress.RoundDeadline!.Value;
            waited = (deadline - await network.AllMasked).TotalSeconds;
        }

        return ((await staying)[0].Result!.Fields[Workloads.Field].Sum!, waited);
    }

    /// <summary>Stops the dropouts at their masked values, and notes when the last of the others has arrived.</summary>
    private sealed class Network(HashSet<string> leaving, int staying)
        : DelegatingHandler(new SocketsHttpHandler { UseProxy = false, MaxConnectionsPerServer = Organiser.Connections })
    {
        private readonly TaskCompletionSource<DateTimeOffset> _allMasked = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private int _masked;

        public Task<DateTimeOffset> AllMasked => _allMasked.Task;

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var isMasked = request.RequestUri!.Segments[^1] == "masked";
            if (isMasked && leaving.Contains(request.Headers.Authorization!.Parameter!))
            {
                throw new InvalidOperationException("This peer has dropped out.");
            }

            var response = await base.SendAsync(request, cancellationToken);
            if (isMasked && Interlocked.Increment(ref _masked) == staying)
            {
                _allMasked.SetResult(DateTimeOffset.UtcNow);
            }

            return response;
        }
    }
}
