using BlindMean.Api.Requests;
using BlindMean.Api.Sessions;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Grains.Series;
using BlindMean.Protocol;
using BlindMean.Protocol.Series;

namespace BlindMean.Api.Series;

/// <summary>Readings in which every row has been checked, by ascending session number.</summary>
internal sealed record ReadingBatch(IReadOnlyList<IGrouping<int, InputRow>> Sessions, IReadOnlyList<string> Notes);

/// <summary>Reads a batch of readings from JSON or a table, sorts them into sessions, and checks them all.</summary>
internal sealed class ReadingBatches(HeavyWork heavy, Limits limits, TimeProvider clock)
{
    /// <exception cref="RefusedException">With every fault found. Nothing has been stored or opened.</exception>
    public async Task<ReadingBatch> Read(SeriesScope series, byte[] body, bool declaredJson, ReadOptions file, TimeOptions time)
    {
        var state = await series.State();
        var graph = await series.Graph(state.Graph);
        var faults = new Faults();
        var isJson = declaredJson || Batch.LooksLikeJson(body);
        var batch = await heavy.Run(
            body.Length, () => isJson ? FromJson(series, body, faults) : FromTable(series, graph, body, file, time, faults));

        // One who has left may still have readings for a session that opened before.
        var earlierGraphs = new Dictionary<int, GraphProfile>();
        foreach (var session in batch.Sessions.Where(session => session.Any(row => !graph.Names.Indices.ContainsKey(row.Agent))))
        {
            if (await series.Grain.Find(session.Key) is { } version)
            {
                earlierGraphs[session.Key] = await series.Graph(version);
            }
        }

        var now = clock.GetUtcNow();
        return await heavy.Run(body.Length, () =>
        {
            foreach (var session in batch.Sessions.TakeWhile(_ => faults.Count < Faults.MaxListed))
            {
                if (series.Timetable?.IsTooEarly(session.Key, now) ?? session.Key > (state.Current ?? 0))
                {
                    series.Profile.Budget?.RequireRoom(spent: state.Opened);
                    faults.Add(SeriesRefusals.TooEarly(session.First().Place, session.Key, series.Timetable).Faults[0]);
                }

                Check(session, graph, earlierGraphs.GetValueOrDefault(session.Key), isJson, faults);
            }

            faults.ThrowIfAny();
            return batch;
        });
    }

    private static ReadingBatch Sorted(IEnumerable<(int? Number, InputRow Row)> rows, IReadOnlyList<string> notes) =>
        new(
            [.. rows.Where(row => row.Number is not null).GroupBy(row => row.Number!.Value, row => row.Row).OrderBy(rows => rows.Key)],
            notes);

    private static void Check(IGrouping<int, InputRow> session, GraphProfile graph, GraphProfile? earlier, bool isJson, Faults faults)
    {
        var places = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var row in session.TakeWhile(_ => faults.Count < Faults.MaxListed))
        {
            graph.Session.Lanes.Encode(row.Values, isJson ? $"{row.Place}.values" : row.Place, faults);
            if (!graph.Names.Indices.ContainsKey(row.Agent) && earlier?.Names.Indices.ContainsKey(row.Agent) != true)
            {
                faults.Add(
                    FaultCode.UnknownAgent,
                    row.Place,
                    $"The agent {Faults.Quote(row.Agent)} has a reading, and is not a member of the series.",
                    "Correct its id, remove its readings, or add it with PUT /v1/series/{id}/graph.");
            }
            else if (!places.TryAdd(row.Agent, row.Place))
            {
                faults.Add(
                    FaultCode.DuplicateAgent,
                    row.Place,
                    $"The agent {Faults.Quote(row.Agent)} has another reading for session {session.Key}, at {places[row.Agent]}.",
                    "Keep one of them, or use a series with shorter periods.");
            }
        }
    }

    private ReadingBatch FromJson(SeriesScope series, byte[] body, Faults faults)
    {
        var rows = StrictJson.Read<SeriesBatch>(body, limits).Inputs.Select((input, at) => (
            series.NumberOf(input.At, input.Number, member => $"inputs[{at}].{member}", faults),
            new InputRow($"inputs[{at}]", input.Agent, input.Values)));
        return Sorted(rows, []);
    }

    private ReadingBatch FromTable(SeriesScope series, GraphProfile graph, byte[] body, ReadOptions file, TimeOptions time, Faults faults)
    {
        if (series.Timetable is null)
        {
            throw SeriesRefusals.NoSchedule("body");
        }

        var table = ReadingTables.Read(body, graph.Session.Lanes.Fields, file, time, limits, graph.Names.Indices.ContainsKey);
        var rows = table.Rows.Select(row => (
            series.NumberOf(row.At, number: null, _ => row.Place, faults), new InputRow(row.Place, row.Agent, row.Values)));
        return Sorted(rows, table.Notes);
    }
}
