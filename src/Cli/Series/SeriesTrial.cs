using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Series;

namespace BlindMean.Cli.Trials;

/// <summary>Creates a series and plays all its members in this process, a few periods at a time.</summary>
internal sealed class SeriesTrial(BlindMeanClient client, Uri service, SeriesSpec spec, List<IGrouping<int, Reading>> periods)
{
    private const int ReadingsPerBatch = 2_000;
    private const int PeriodsPerBatch = 20;

    private readonly Timetable _timetable = new(spec.Schedule!);

    /// <summary>A row for each period that has readings, in their order.</summary>
    public async Task<(Series Series, List<SeriesResult> Rows)> Run(CancellationToken cancellation)
    {
        var series = await client.CreateSeriesAsync(spec, cancellationToken: cancellation);
        Terminal.Note($"Created the series {series.Id}.");
        foreach (var warning in series.Privacy.Warnings ?? [])
        {
            Terminal.Warning(warning);
        }

        if (series.Privacy.Noise is { } noise)
        {
            MarginsView.Show(noise, series.Fields, series.Agents, Console.Error);
        }

        var enough = periods.FindAll(period => period.Count() >= series.MinAgents);
        await Tally.Show("periods", enough.Count, advance => Form.Of(spec).IsSealed
            ? PlaySealed(series, enough, advance, cancellation)
            : PlayHosted(series, enough, advance, cancellation));
        var rows = await Results(series.Id, cancellation);
        return (series, periods.ConvertAll(period => rows.GetValueOrDefault(period.Key) ?? TooFew(period, series)));
    }

    /// <summary>One batch goes out while the service adds up the one before. More would only fill the quota of open sessions.</summary>
    private async Task PlayHosted(Series series, List<IGrouping<int, Reading>> played, Action<int> advance, CancellationToken cancellation)
    {
        var batches = played.Chunk(Math.Clamp(ReadingsPerBatch / series.Agents, 1, PeriodsPerBatch));
        var options = new ParallelOptions { MaxDegreeOfParallelism = 2, CancellationToken = cancellation };
        await Parallel.ForEachAsync(batches, options, async (batch, stop) =>
        {
            var inputs = batch.SelectMany(period => period)
                .Select(reading => new MemberInput { Agent = reading.Agent, At = reading.At, Values = reading.Values });
            if ((await client.SubmitSeriesInputsAsync(series.Id, [.. inputs], close: true, stop)).Refusals is [var refusal, ..])
            {
                throw new RefusedException([new Fault(refusal.Code, $"session {refusal.Number}", refusal.Detail, "")], 1);
            }

            await Task.WhenAll(batch.Select(period => Ended(client.WaitForResultAsync(SessionIds.Of(series.Id, period.Key), stop))));
            advance(batch.Length);
        });
    }

    private async Task PlaySealed(Series series, List<IGrouping<int, Reading>> played, Action<int> advance, CancellationToken cancellation)
    {
        var fingerprint = await client.VerifySeriesTermsAsync(series.Id, spec, cancellation);
        var agents = new AgentClient(SecretStore.InMemory());
        var members = await client.ListSeriesInvitationsAsync(series.Id, fingerprint, cancellation)
            .Select(async (invitation, stop) => await agents.OpenMemberAsync(Trial.Reachable(service, invitation.Url), key: null, stop))
            .ToListAsync(cancellation);
        var helpers = members.FindAll(member => member.Role == Role.Helper);
        var participants = members.Except(helpers).ToDictionary(member => member.Agent);
        foreach (var period in played)
        {
            var session = await client.GetSeriesSessionAsync(series.Id, period.Key, cancellation);
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            List<Task> parts =
            [
                .. helpers.Select(async helper => await (await helper.OpenSeatAsync(period.Key, stop.Token)).HelpAsync(null, stop.Token)),
                .. period.Select(reading => participants[reading.Agent].SubmitAsync(reading.At, reading.Values, stop.Token)),
                CloseAt(session.Id, period.Count(), stop.Token),
            ];

            // The parts wait for each other, so the first that fails must stop the rest.
            try
            {
                await foreach (var part in Task.WhenEach(parts))
                {
                    await Ended(part);
                }
            }
            finally
            {
                await stop.CancelAsync();
            }

            advance(1);
        }
    }

    /// <summary>A session that lacks a member's reading would stay open until its grace is over.</summary>
    private async Task CloseAt(string sessionId, int submitted, CancellationToken cancellation)
    {
        var session = await client.GetSessionAsync(sessionId, cancellation);
        while (submitted < session.Progress.Agents && session.State == SessionState.Collecting)
        {
            await Task.Delay(50, cancellation);
            session = await (session.Progress.Submitted < submitted
                ? client.GetSessionAsync(sessionId, cancellation)
                : client.CloseSessionAsync(sessionId, cancellation));
        }

        await client.WaitForResultAsync(sessionId, cancellation);
    }

    /// <summary>A failed session has its row, and does not stop the others.</summary>
    private static async Task Ended(Task part)
    {
        try
        {
            await part;
        }
        catch (SessionFailedException)
        {
        }
    }

    /// <summary>A row may be written a moment after its session has ended.</summary>
    private async Task<Dictionary<int, SeriesResult>> Results(string seriesId, CancellationToken cancellation)
    {
        while (true)
        {
            var rows = await client.ListSeriesResultsAsync(seriesId, cancellationToken: cancellation).ToListAsync(cancellation);
            if (rows.All(row => row.State is SessionState.Completed or SessionState.Failed))
            {
                return rows.ToDictionary(row => row.Number);
            }

            await Task.Delay(100, cancellation);
        }
    }

    /// <summary>These readings were never sent, since they could give no result.</summary>
    private SeriesResult TooFew(IGrouping<int, Reading> period, Series series) => new()
    {
        Number = period.Key,
        Session = SessionIds.Of(series.Id, period.Key),
        Start = _timetable.StartOf(period.Key),
        End = _timetable.EndOf(period.Key),
        State = SessionState.Failed,
        Failure = new Failure(FaultCode.TooFewInputs, $"It has {period.Count():N0} of the {series.MinAgents:N0} readings needed."),
    };
}
