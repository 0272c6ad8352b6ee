namespace BlindMean.Grains.Storage;

/// <summary>
/// How one kind of record is named and laid out in the store; see docs/storage.md. Each record is written in the lowest
/// version that can hold it. So an older release refuses just those records that use something it does not know.
/// </summary>
internal interface IRecordFormat<T>
{
    string Name { get; }

    byte[] Encode(T value);

    /// <exception cref="InvalidDataException">A newer release wrote it, and it uses something that this one does not know.</exception>
    T Decode(byte[] stored);
}

/// <summary>A record whose one part is JSON. <see cref="StoredJson"/> gives its version.</summary>
internal sealed class JsonFormat<T>(string name) : IRecordFormat<T>
{
    public string Name => name;

    public byte[] Encode(T value)
    {
        var json = StoredJson.Write(value, out var version);
        return Parts.Join(version, json);
    }

    public T Decode(byte[] stored) => StoredJson.Read<T>(Parts.Split(stored, name, StoredJson.Newest)[0]);
}

/// <summary>A record of byte strings. A later version may only add parts at the end.</summary>
/// <param name="laterVersions">For version 2, 3 and so on: how many parts a record of that version has.</param>
internal sealed class BinaryFormat<T>(string name, Func<T, byte[][]> split, Func<byte[][], T> join, params int[] laterVersions)
    : IRecordFormat<T>
{
    public string Name => name;

    public byte[] Encode(T value)
    {
        var parts = split(value);
        return Parts.Join((byte)(2 + Array.IndexOf(laterVersions, parts.Length)), parts);
    }

    public T Decode(byte[] stored) => join(Parts.Split(stored, name, newest: (byte)(1 + laterVersions.Length)));
}
