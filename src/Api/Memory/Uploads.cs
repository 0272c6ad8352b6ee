using BlindMean.Grains.Memory;
using BlindMean.Grains.Scheduling;
using Microsoft.Extensions.Options;

namespace BlindMean.Api.Memory;

/// <summary>A body that has arrived. It counts against the budget for uploads until it is disposed.</summary>
internal sealed record Upload(byte[] Bytes, MemoryBudget.Claim? Claim) : IDisposable
{
    public void Dispose() => Claim?.Dispose();
}

/// <summary>Takes bodies in. One of a declared length gets its room at once, and any other as its bytes arrive.</summary>
internal sealed class Uploads(RequestMemory memory, IOptions<Timing> timing)
{
    /// <summary>A body of one piece needs no claim.</summary>
    public const int PieceBytes = 32 << 10;

    private const int SlowBytesASecond = 32 << 10;

    /// <summary>The most that the budget can hold of one body.</summary>
    public long Largest => memory.Uploads.Largest;

    /// <returns>Null if the body is longer than the limit.</returns>
    public async Task<Upload?> Receive(HttpRequest request, long limit)
    {
        if (request.ContentLength > limit)
        {
            return null;
        }

        var first = request.ContentLength > PieceBytes ? null : await ReadPiece(request, default);
        if (first is not null && (first.Length < PieceBytes || request.ContentLength is not null))
        {
            return first.Length <= limit ? new Upload(first, Claim: null) : null;
        }

        var claim = await memory.Admit(memory.Uploads, request.ContentLength ?? PieceBytes, request.HttpContext);
        request.HttpContext.Response.RegisterForDispose(claim);
        if (first is null)
        {
            return new Upload(await ReadDeclared(request), claim);
        }

        List<byte[]> pieces = [first];
        return await ReadRest(request, pieces, claim, limit) ? new Upload(Join(pieces), claim) : null;
    }

    private static async Task<byte[]> ReadPiece(HttpRequest request, CancellationToken cancellation)
    {
        var piece = GC.AllocateUninitializedArray<byte>((int)(request.ContentLength ?? PieceBytes));
        var length = await request.Body.ReadAtLeastAsync(piece, piece.Length, throwOnEndOfStream: false, cancellation);
        return length == piece.Length ? piece : piece[..length];
    }

    private static byte[] Join(List<byte[]> pieces)
    {
        var whole = GC.AllocateUninitializedArray<byte>(pieces.Sum(piece => piece.Length));
        for (var at = 0; at < pieces.Count; at++)
        {
            pieces[at].CopyTo(whole, at * PieceBytes);
        }

        return whole;
    }

    private async Task<byte[]> ReadDeclared(HttpRequest request)
    {
        var body = GC.AllocateUninitializedArray<byte>((int)request.ContentLength!.Value);
        var read = 0;
        await ReadAtPace(() => read, async tooSlow =>
        {
            read += await request.Body.ReadAtLeastAsync(body.AsMemory(read), minimumBytes: 1, cancellationToken: tooSlow);
            return read < body.Length;
        });
        return body;
    }

    /// <returns>False if the body is longer than the limit.</returns>
    private async Task<bool> ReadRest(HttpRequest request, List<byte[]> pieces, MemoryBudget.Claim claim, long limit)
    {
        long read = PieceBytes;
        await ReadAtPace(() => read, async tooSlow =>
        {
            pieces.Add(claim.TryGrowTo(read) ? await ReadPiece(request, tooSlow) : throw RequestMemory.Short());
            read += pieces[^1].Length;
            return pieces[^1].Length == PieceBytes && read <= limit;
        });
        return read <= limit;
    }

    /// <param name="readSome">Answers whether more is to come.</param>
    private async Task ReadAtPace(Func<long> arrived, Func<CancellationToken, ValueTask<bool>> readSome)
    {
        using var tooSlow = new CancellationTokenSource();
        await using var watch = WatchPace(arrived, tooSlow);
        try
        {
            while (await readSome(tooSlow.Token))
            {
                // Each call has kept what it read.
            }
        }
        catch (OperationCanceledException) when (tooSlow.IsCancellationRequested)
        {
            throw RequestMemory.Short();
        }
    }

    /// <summary>An upload may be as slow as it likes while there is room for all. A slow one gives way once another needs room.</summary>
    private Timer WatchPace(Func<long> arrived, CancellationTokenSource tooSlow)
    {
        var (budget, period) = (memory.Uploads, 5 * timing.Value.Patience);
        var before = (Bytes: arrived(), budget.Shortages);
        return new Timer(_ => Look(), null, period, period);

        void Look()
        {
            var now = (Bytes: arrived(), budget.Shortages);
            if (now.Bytes - before.Bytes < SlowBytesASecond * period.TotalSeconds && (budget.IsShort || now.Shortages > before.Shortages))
            {
                tooSlow.Cancel();
            }

            before = now;
        }
    }
}
