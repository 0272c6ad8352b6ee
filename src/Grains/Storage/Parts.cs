using System.Buffers.Binary;

namespace BlindMean.Grains.Storage;

/// <summary>The envelope of every record: a version byte, then byte strings, each behind its little-endian 32-bit length.</summary>
internal static class Parts
{
    public static byte[] Join(byte version, params ReadOnlySpan<byte[]> parts)
    {
        var length = 1;
        foreach (var part in parts)
        {
            length += sizeof(int) + part.Length;
        }

        var record = GC.AllocateUninitializedArray<byte>(length);
        record[0] = version;
        var rest = record.AsSpan(1);
        foreach (var part in parts)
        {
            BinaryPrimitives.WriteInt32LittleEndian(rest, part.Length);
            part.CopyTo(rest[sizeof(int)..]);
            rest = rest[(sizeof(int) + part.Length)..];
        }

        return record;
    }

    /// <param name="newest">The highest version of this kind of record that this release knows.</param>
    public static byte[][] Split(ReadOnlySpan<byte> record, string kind, byte newest)
    {
        if (record[0] == 0 || record[0] > newest)
        {
            throw new InvalidDataException(
                $"A '{kind}' record has format version {record[0]}, and this release reads up to {newest}. Run the release that wrote it.");
        }

        var parts = new List<byte[]>();
        for (var rest = record[1..]; !rest.IsEmpty; rest = rest[(sizeof(int) + parts[^1].Length)..])
        {
            parts.Add(rest.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(rest)).ToArray());
        }

        return [.. parts];
    }

    public static byte[] FromNames(string[] names) => StoredJson.Write(names, out _);

    public static string[] ToNames(byte[] part) => StoredJson.Read<string[]>(part);

    public static byte[] FromInts(ReadOnlySpan<int> values)
    {
        var part = values.IsEmpty ? [] : new byte[values.Length * sizeof(int)];
        for (var i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(part.AsSpan(i * sizeof(int)), values[i]);
        }

        return part;
    }

    public static int[] ToInts(ReadOnlySpan<byte> part)
    {
        var values = new int[part.Length / sizeof(int)];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = BinaryPrimitives.ReadInt32LittleEndian(part[(i * sizeof(int))..]);
        }

        return values;
    }
}
