using BlindMean.Grains.Storage;
using BlindMean.Protocol.Masking;

namespace BlindMean.Grains.Agents;

/// <summary>What outlives the session's end: the masked value for the transcript, and the receipt stub for a late repeat.</summary>
internal sealed record MaskedRecord(byte[] Stub, MaskedValue Value)
{
    public static IRecordFormat<MaskedRecord> Format { get; } = new BinaryFormat<MaskedRecord>(
        "masked", record => [record.Stub, record.Value.Element], parts => new(parts[0], new MaskedValue(parts[1])));
}
