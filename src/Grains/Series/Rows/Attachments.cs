using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Series;

/// <summary>Bytes that belong to a row: in the row if they are few, and otherwise in so many records of their own.</summary>
public sealed record Attachment(byte[]? Inline, int Chunks)
{
    /// <summary>Every chunk but the last is full.</summary>
    public long LeastLength() => Inline?.Length ?? ((Chunks - 1L) * Attachments.ChunkBytes);

    public async Task<byte[]> Read(Func<int, Task<byte[]>> readChunk)
    {
        if (Inline is not null)
        {
            return Inline;
        }

        using var whole = new MemoryStream();
        for (var chunk = 0; chunk < Chunks; chunk++)
        {
            whole.Write(await readChunk(chunk));
        }

        return whole.ToArray();
    }
}

/// <summary>The attachments of one kind. They keep every record within the store's limits, however long a vector or a roster is.</summary>
internal sealed class Attachments(Grain owner, GrainServices services, string name)
{
    public const int ChunkBytes = 512 << 10;

    private const int MaxInlineBytes = 2 << 10;

    /// <summary>Call it before storing the row. A repeat writes the same bytes again.</summary>
    public async Task<Attachment> Write(int number, byte[] bytes)
    {
        if (bytes.Length <= MaxInlineBytes)
        {
            return new Attachment(bytes, Chunks: 0);
        }

        var chunks = 0;
        foreach (var chunk in bytes.Chunk(ChunkBytes))
        {
            await Chunk(number, chunks++).Write(chunk);
        }

        return new Attachment(Inline: null, chunks);
    }

    public Task<byte[]> Read(int number, Attachment attachment) => attachment.Read(chunk => ReadChunk(number, chunk));

    public async Task<byte[]> ReadChunk(int number, int chunk) =>
        await Chunk(number, chunk).Read() ?? throw Protocol.Refusals.NotFound("series");

    /// <summary>
    /// It counts the chunks itself, since a crash can leave some that no row mentions. They are written upwards and
    /// erased downwards, so those that exist have no gap.
    /// </summary>
    public async Task Erase(int number)
    {
        var chunks = 0;
        while (await Chunk(number, chunks).Read() is not null)
        {
            chunks++;
        }

        for (var chunk = chunks; chunk >= 0; chunk--)
        {
            await Chunk(number, chunk).Clear();
        }
    }

    private Durable<byte[]> Chunk(int number, int chunk) =>
        services.Record(owner, new BinaryFormat<byte[]>($"{name}-{number}-{chunk}", bytes => [bytes], parts => parts[0]));
}
