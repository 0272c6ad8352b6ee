using System.Text.Json;
using System.Text.Json.Nodes;
using BlindMean.Contracts;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;
using Microsoft.Extensions.DependencyInjection;
using static BlindMean.Service.Tests.Disclosure.Surveys;

namespace BlindMean.Service.Tests.Disclosure;

/// <summary>
/// Teams a and b are withheld. Each test runs one such session for each write that it wants to crash after, and restarts once for all.
/// </summary>
public sealed class InterruptedRedactionTests : IDisposable
{
    private const string Teams = "abbccc";

    private static readonly int[] Salaries = [91_234, 58_710, 143_999, 77_003, 61_511, 62_507];

    private readonly JsonObject _spec =
        Of(Teams.Length, $$"""{{Team}}, "pay": { "min": 0, "max": 500000, "decimals": 0, "groupBy": "team" }""");

    private readonly TempFolder _data = new();
    private readonly List<TestSession> _sessions = [];
    private readonly Dictionary<string, string> _published = [];

    private StoredRecords Records => new(_data.Path);

    private WriteHistory History => new(_data.Path);

    private LanePlan Plan => field ??= LanePlan.Restore(
        _spec["fields"].Deserialize<Dictionary<string, FieldSpec>>(WireJson.Options), new ReleaseSpec(Teams.Length));

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task After_a_crash_at_any_write_of_its_ending_a_session_erases_what_it_withholds_with_nobody_polling()
    {
        // The status, each contribution, each masked value, and the reminder.
        var writes = 2 + (2 * Teams.Length);
        await RunSessions(writes);
        foreach (var (done, session) in _sessions.Index())
        {
            Assert.Equal(writes, EndingOf(session).Count);
            History.Undo(EndingOf(session).Skip(done));
            Assert.Equal(done < writes - 1, !IsBlank(session));
        }

        await using var service = await Start();
        await Settled();
        await AllKeepOnlyWhatTheyPublished(service);
    }

    [Fact]
    public async Task What_the_first_release_completed_is_redacted_once_when_it_is_read_even_after_a_crash_at_any_write()
    {
        // The reminder, the status, each masked value, and the reminder again.
        var writes = 3 + Teams.Length;
        await RunSessions(writes);
        _sessions.ForEach(session => EndAsTheFirstRelease(session, undone: write => write.Key.EndsWith("/masked")));
        History.Begin();
        await using (var upgraded = await Start())
        {
            await _sessions[0].At(upgraded.Admin).Tenant.List("/v1/sessions");
            await Eventually.Holds(() => _sessions.TrueForAll(IsBlank), "a listing has had them all redacted");
            await Settled();
            await AllKeepOnlyWhatTheyPublished(upgraded);
        }

        foreach (var (done, session) in _sessions.Index())
        {
            Assert.Equal(writes, History.Of(session.Id).Count);
            History.Undo(History.Of(session.Id).Skip(done));
        }

        // A crash before the first write leaves that session waiting for its next reader. The others need none.
        await using var restarted = await Start();
        await Settled();
        Assert.Equal([_sessions[0]], _sessions.Where(session => !IsBlank(session)));
        await _sessions[0].At(restarted.Admin).Read();
        await Eventually.Holds(() => IsBlank(_sessions[0]), "the reader has had it redacted");
        await AllKeepOnlyWhatTheyPublished(restarted);
    }

    [Fact]
    public async Task A_session_that_an_old_silo_ended_is_redacted_when_woken_and_stays_awake_while_any_agent_cannot_blank()
    {
        await RunSessions(1);
        var session = _sessions[0];
        EndAsTheFirstRelease(session, undone: write => !write.Key.EndsWith("/status"));
        var oldSilo = new OldSilo($"{session.Id}.2");

        await using var service = await InProcessService.Start(
            builder => builder.Services.AddSingleton<IIncomingGrainCallFilter>(oldSilo), Settings);
        await Eventually.Holds(() => oldSilo.Refusals > 1, "the session has tried again");
        Assert.DoesNotContain(Records.Keys(), key => key.Contains("contribution"));
        Assert.Contains(Records.Keys(), key => key.Contains("reminder"));
        Assert.False(IsBlank(session));

        oldSilo.HasLeft = true;
        await Settled();
        await AllKeepOnlyWhatTheyPublished(service);
    }

    private string[] Settings => [$"DataDirectory={_data.Path}", "Timing:ReminderPeriod=00:00:00.5"];

    private Task<InProcessService> Start() => InProcessService.Start(Settings);

    private Task Settled() => Eventually.Holds(() => !Records.Keys().Exists(key => key.Contains("reminder")), "no session has work left");

    private async Task RunSessions(int count)
    {
        await using var service = await Start();
        History.Begin();
        var tenant = await service.Admin.NewTenant();
        _sessions.AddRange(await Task.WhenAll(Enumerable.Range(0, count).Select(_ => tenant.Run(_spec, Pay(Teams, Salaries)))));
        await Settled();
        foreach (var session in _sessions)
        {
            _published[session.Id] = await PublishedBy(session);
        }
    }

    /// <summary>The writes from the one that completed the session on.</summary>
    private List<(string Key, string Undo)> EndingOf(TestSession session)
    {
        var writes = History.Of(session.Id);
        return writes[writes.FindLastIndex(write => write.Key.EndsWith("/status"))..];
    }

    /// <summary>That release stored the whole total, in a status of version 1, and never rewrote a masked value.</summary>
    private void EndAsTheFirstRelease(TestSession session, Func<(string Key, string Undo), bool> undone)
    {
        History.Undo(EndingOf(session).Where(undone));
        var key = $"{session.Id}/session/status";
        var total = Plan.Ring.Zero();
        MaskedValuesOf(session).ForEach(masked => Plan.Ring.Add(total, masked));
        var status = SessionGrain.StatusFormat.Decode(Records.Bytes(key)) with { Total = total, IsRedacted = false };
        History.Overwrite(key, SessionGrain.StatusFormat.Encode(status));

        Assert.Equal(1, Records.Bytes(key)[0]);
        Assert.Contains((UInt128)Salaries[0], WithheldIn(total));
    }

    private async Task AllKeepOnlyWhatTheyPublished(InProcessService service)
    {
        Assert.DoesNotContain(Records.Keys(), key => key.Contains("contribution"));
        foreach (var session in _sessions)
        {
            var status = SessionGrain.StatusFormat.Decode(Records.Bytes($"{session.Id}/session/status"));
            Assert.All(WithheldIn(status.Total), lane => Assert.Equal(UInt128.Zero, lane));
            Assert.True(IsBlank(session));
            Assert.Equal(_published[session.Id], await PublishedBy(session.At(service.Admin)));
        }
    }

    private static async Task<string> PublishedBy(TestSession session) =>
        $"{(await session.Result())["fields"]} {await session.Tenant.Get($"{session.Path}/transcript").Expect(200)}";

    private bool IsBlank(TestSession session) => MaskedValuesOf(session).SelectMany(WithheldIn).All(lane => lane == 0);

    private List<byte[]> MaskedValuesOf(TestSession session) =>
    [
        .. Specs.Agents(Teams.Length)
            .Select(agent => MaskedRecord.Format.Decode(Records.Bytes($"{session.Id}.{agent}/agent/masked")).Value.Element),
    ];

    private IEnumerable<UInt128> WithheldIn(byte[] element) => Enumerable.Range(0, Plan.Ring.LaneCount)
        .Where(lane => Plan.NameOf(lane) is "pay.sum[team=a]" or "pay.sum[team=b]")
        .Select(lane => Plan.Ring.Read(element, lane));

    /// <summary>Holds one agent, and does not know the call that blanks it.</summary>
    private sealed class OldSilo(string agent) : IIncomingGrainCallFilter
    {
        private int _refusals;

        public int Refusals => _refusals;

        public bool HasLeft { get; set; }

        public Task Invoke(IIncomingGrainCallContext context)
        {
            if (HasLeft || context.MethodName != nameof(IAgentGrain.Blank) || context.TargetId.Key.ToString() != agent)
            {
                return context.Invoke();
            }

            Interlocked.Increment(ref _refusals);
            throw new NotSupportedException("No such method.");
        }
    }
}
