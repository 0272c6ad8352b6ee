using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace BlindMean.Protocol.Forms;

/// <summary>
/// A set of agents, such as a roster. In a record and on the wire it is a bitmap: index i is bit i % 8 of byte i / 8.
/// </summary>
[JsonConverter(typeof(AsBitmap))]
public sealed class AgentSet(byte[] bitmap)
{
    public static AgentSet Empty { get; } = new([]);

    /// <summary>Not a copy, so never write to it.</summary>
    public byte[] Bitmap => bitmap;

    public int Count => CountBelow(int.MaxValue);

    /// <summary>In ascending order.</summary>
    public IEnumerable<int> Members => Enumerable.Range(0, 8 * bitmap.Length).Where(Has);

    /// <param name="size">Every member is below it.</param>
    public static AgentSet Of(int size, IEnumerable<int> members) => new AgentSet(new byte[(size + 7) / 8]).With(members);

    public bool Has(int index) => index / 8 < bitmap.Length && (bitmap[index / 8] & (1 << (index % 8))) != 0;

    public AgentSet With(IEnumerable<int> members)
    {
        byte[] bits = [.. bitmap];
        foreach (var member in members)
        {
            bits[member / 8] |= (byte)(1 << (member % 8));
        }

        return new AgentSet(bits);
    }

    public int CountBelow(int size)
    {
        var words = MemoryMarshal.Cast<byte, ulong>(bitmap.AsSpan(0, Math.Min(bitmap.Length, size / 8)));
        var count = 0;
        foreach (var word in words)
        {
            count += BitOperations.PopCount(word);
        }

        for (var i = words.Length * sizeof(ulong); i < bitmap.Length && 8 * i < size; i++)
        {
            count += BitOperations.PopCount(bitmap[i] & ((1u << Math.Min(8, size - (8 * i))) - 1));
        }

        return count;
    }

    private sealed class AsBitmap : JsonConverter<AgentSet>
    {
        public override AgentSet Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetBytesFromBase64());

        public override void Write(Utf8JsonWriter writer, AgentSet value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(value.Bitmap);
    }
}
