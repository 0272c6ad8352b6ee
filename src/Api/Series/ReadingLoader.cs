using BlindMean.Api.Requests;
using BlindMean.Api.Sessions;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Grains;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol;
using BlindMean.Protocol.Series;

namespace BlindMean.Api.Series;

/// <summary>
/// Stores a checked batch of readings. A few sessions overlap, and each that closes is seen to its end before another opens,
/// so a table of any length keeps the same few sessions in memory.
/// </summary>
internal sealed class ReadingLoader(SessionProfiles sessions, FanOut fanOut, HeavyWork heavy, TimeProvider clock)
{
    private const int MaxSessionsAtOnce = 16;
    private const int AgentsAtOnce = 1_024;
    private const int RowsOfASessionAtOnce = 64;
    private const int MaxListedRefusals = 1_000;

    /// <summary>A session that computes for longer goes on by itself.</summary>
    private static readonly TimeSpan ComputingTime = TimeSpan.FromSeconds(10);

    /// <param name="closes">Whether to close each session after its readings, however few they are.</param>
    public async Task<SeriesReceipt> Load(SeriesScope series, ReadingBatch batch, string? key, bool closes, CancellationToken aborted)
    {
        var present = (await series.PresentGraph()).Session;
        var agents = present.Definition.Participants;
        var inputsAtOnce = await series.Memory.ReserveForInputs(
            Math.Min(AgentsAtOnce, batch.Sessions.Sum(rows => rows.Count())), present.Lanes.Ring.ByteLength);
        var sessionsAtOnce = Math.Clamp(inputsAtOnce / agents, 1, MaxSessionsAtOnce);
        var rowsAtOnce = Math.Min(RowsOfASessionAtOnce, inputsAtOnce / sessionsAtOnce);
        var outcomes = await fanOut.Map(batch.Sessions.Count, sessionsAtOnce, at =>
        {
            aborted.ThrowIfCancellationRequested();
            return LoadSession(series, batch.Sessions[at], rowsAtOnce, key, closes);
        });

        // A refusal must mean that nothing was counted, so a batch of which only a part is refused is answered session by session.
        var refused = outcomes.SelectMany(outcome => outcome.Refused).ToList();
        if (refused.Count > 0 && Array.TrueForAll(outcomes, outcome => outcome.Accepted + outcome.AlreadySubmitted.Length == 0))
        {
            throw refused[0].Reason;
        }

        var skipped = outcomes.SelectMany(outcome => outcome.AlreadySubmitted).Distinct().Take(InputRoutes.MaxNamedAgents).ToList();
        return new SeriesReceipt
        {
            Accepted = outcomes.Sum(outcome => outcome.Accepted),
            AlreadySubmitted = outcomes.Sum(outcome => outcome.AlreadySubmitted.Length),
            AlreadySubmittedAgents = skipped.Count > 0 ? skipped : null,
            Rounded = outcomes.Sum(outcome => outcome.Rounded),
            RoundedToZero = outcomes.Sum(outcome => outcome.RoundedToZero) is > 0 and var zeroed ? zeroed : null,
            Refused = refused.Sum(refusal => refusal.Count),
            Refusals = [.. refused.Take(MaxListedRefusals).Select(refusal => refusal.ToListed())],
            Notes = batch.Notes,
        };
    }

    private async Task<Outcome> LoadSession(SeriesScope series, IGrouping<int, InputRow> rows, int atOnce, string? key, bool closes)
    {
        try
        {
            var version = await series.Grain.Find(rows.Key) ?? await series.OpenForReading(rows.Key);
            var indices = (await series.Graph(version)).Names.Indices;
            var outcome = await series.OnSession(rows.Key, sessions, session => Submit(series, session, indices, rows, atOnce, key));
            await SeeThrough(series.Grains.Session(series.Profile.SessionId(rows.Key)), closes);
            return outcome;
        }
        catch (RefusedException refusal)
        {
            Refusal[] refused = [new(rows.Key, rows.Count(), refusal)];
            return new Outcome(Accepted: 0, AlreadySubmitted: [], Rounded: 0, RoundedToZero: 0, refused);
        }
    }

    private async Task<Outcome> Submit(
        SeriesScope series,
        SessionProfile session,
        IReadOnlyDictionary<string, int> indices,
        IGrouping<int, InputRow> rows,
        int atOnce,
        string? key)
    {
        // Encoded only now, since the width of a lane depends on the size of this session's graph.
        var members = rows.Where(row => indices.ContainsKey(row.Agent)).ToList();
        var tally = new Tally();
        await fanOut.ForEach(members.Count, atOnce, async at =>
        {
            var input = await Batch.EncodeAgain(members[at], session.Lanes, heavy);
            tally.Add(at, await series.Grains.Agent(session.Id, indices[members[at].Agent]).SubmitInput(input, key));
        });

        await series.Grains.Session(session.Id).CountSkipped(tally.Skipped);
        Refusal[] refused =
        [
            new(rows.Key, tally.AgentsSkippedAs(Admission.Closed).Length, Refusals.InputsClosed()),
            new(rows.Key, rows.Count() - members.Count, SeriesRefusals.NotAMember(rows.Key)),
        ];
        return new Outcome(
            tally.Accepted,
            tally.AgentsSkippedAs(Admission.AlreadySubmitted),
            tally.Rounded,
            tally.RoundedToZero,
            [.. refused.Where(refusal => refusal.Count > 0)]);
    }

    private async Task SeeThrough(ISessionGrain session, bool closes)
    {
        var began = clock.GetTimestamp();
        var status = (await session.Describe(omitsTotal: true))?.Status;
        if (status?.State == SessionState.Collecting && closes)
        {
            await session.CloseOrFail();
            status = (await session.Describe(omitsTotal: true))?.Status;
        }

        while (status is { State: SessionState.Masking or SessionState.Consensus } && clock.GetElapsedTime(began) < ComputingTime)
        {
            status = (await session.Describe(ComputingTime, omitsTotal: true))?.Status;
        }
    }

    private sealed record Outcome(int Accepted, string[] AlreadySubmitted, int Rounded, int RoundedToZero, Refusal[] Refused);

    private sealed record Refusal(int Number, int Count, RefusedException Reason)
    {
        public RefusedReadings ToListed() => new() { Number = Number, Count = Count, Code = Reason.Code, Detail = Reason.Message };
    }
}
