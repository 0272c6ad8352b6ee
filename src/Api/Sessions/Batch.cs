using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Protocol;
using BlindMean.Protocol.Fields;

namespace BlindMean.Api.Sessions;

/// <summary>A batch of inputs, from JSON or a table, in which every row has been checked and encoded.</summary>
internal sealed record Batch(IReadOnlyList<(int Agent, EncodedInput Input)> Rows, IReadOnlyList<string> Notes)
{
    public static Batch Read(
        byte[] body, bool declaredJson, ReadOptions options, LanePlan lanes, IReadOnlyDictionary<string, int> indices, Limits limits)
    {
        var isJson = declaredJson || LooksLikeJson(body);
        var table = isJson ? AsTable(StrictJson.Read<InputBatch>(body, limits)) : InputTables.Read(body, lanes.Fields, options, limits);

        var faults = new Faults();
        var rows = new List<(int, EncodedInput)>();
        var places = new Dictionary<int, string>();
        foreach (var row in table.Rows)
        {
            var input = lanes.Encode(row.Values, isJson ? $"{row.Place}.values" : row.Place, faults);
            if (!indices.TryGetValue(row.Agent, out var agent))
            {
                faults.Add(
                    FaultCode.UnknownAgent,
                    row.Place,
                    $"The agent {Faults.Quote(row.Agent)} has an input, and no place in the session's graph.",
                    "Correct its id, remove the row, or create the session on a graph that links it.");
            }
            else if (!places.TryAdd(agent, row.Place))
            {
                faults.Add(
                    FaultCode.DuplicateAgent,
                    row.Place,
                    $"The agent {Faults.Quote(row.Agent)} is also at {places[agent]}.",
                    "Keep one of them.");
            }
            else if (faults.Count == 0)
            {
                rows.Add((agent, input!));
            }

            if (faults.Count >= Faults.MaxListed)
            {
                break;
            }
        }

        faults.ThrowIfAny();
        return new Batch(rows, table.Notes);
    }

    private static InputTable AsTable(InputBatch batch) =>
        new([.. batch.Inputs.Select((row, at) => new InputRow($"inputs[{at}]", row.Agent, row.Values))], []);

    /// <summary>Looks past a byte-order mark, the zero bytes of UTF-16, and white space.</summary>
    public static bool LooksLikeJson(ReadOnlySpan<byte> body) =>
        body.TrimStart((ReadOnlySpan<byte>)[0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0, .. " \t\r\n"u8]) is [(byte)'{' or (byte)'[', ..];
}
