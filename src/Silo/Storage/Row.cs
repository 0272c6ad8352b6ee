using Orleans.Storage;

namespace BlindMean.Silo.Storage;

/// <summary>What the table holds for one record: the record itself or the name of its blob, and any blobs that await deletion.</summary>
internal sealed record Row
{
    /// <summary>Empty if the record is in a blob, or if there is none.</summary>
    public byte[] Inline { get; init; } = [];

    public Guid? Blob { get; init; }

    /// <summary>Blobs that may exist and are not the record: one being uploaded, or one that was replaced.</summary>
    public Guid[] Spares { get; init; } = [];

    public Guid[] AllBlobs => Blob is { } blob ? [blob, .. Spares] : Spares;
}

/// <summary>A row as bytes, with no .NET type name in them. This is a stored format; see docs/storage.md.</summary>
internal sealed class RowSerializer : IGrainStorageSerializer
{
    private const byte InRow = 1;
    private const byte InBlob = 2;
    private const int NameLength = 16;

    public BinaryData Serialize<T>(T? input)
    {
        var row = (Row)(object)input!;
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(row.Blob is null ? InRow : InBlob);
        writer.Write(row.AllBlobs.Length);
        Array.ForEach(row.AllBlobs, blob => writer.Write(blob.ToByteArray(bigEndian: true)));
        writer.Write(row.Inline);
        return new BinaryData(bytes.ToArray());
    }

    public T Deserialize<T>(BinaryData input)
    {
        using var reader = new BinaryReader(input.ToStream());
        var kind = reader.ReadByte();
        Guid[] blobs = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => new Guid(reader.ReadBytes(NameLength), bigEndian: true))];
        return (T)(object)(kind switch
        {
            InRow => new Row { Inline = input.ToMemory()[(int)reader.BaseStream.Position..].ToArray(), Spares = blobs },
            InBlob => new Row { Blob = blobs[0], Spares = blobs[1..] },
            _ => throw new InvalidDataException(
                $"A row is of kind {kind}, which this release does not know. Run the release that wrote it."),
        });
    }
}
