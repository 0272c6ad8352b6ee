using Azure.Storage.Blobs;
using Orleans.Storage;

namespace BlindMean.Silo.Storage;

/// <summary>
/// Grain state in Orleans' Azure Table provider, with records too large for a row spilled to blobs. The row's ETag is the only
/// commit point. A blob is written once, and its row names it from before its upload until after its deletion; so wherever a
/// write stops, the next write or clear of that record finds all that was left behind.
/// </summary>
/// <remarks>
/// 1. Name the new blob in the row as a spare. 2. Upload it. 3. Commit: the row holds the new record, and every earlier blob
/// as a spare. 4. Delete those. 5. Drop their names. A small record skips 1 and 2, and one that had no blob skips 4 and 5.
/// </remarks>
internal sealed class SpillingGrainStorage(IGrainStorage table, BlobContainerClient blobs) : IGrainStorage
{
    /// <summary>The provider's limit is 983,040 bytes, which must also hold the names of blobs.</summary>
    public const int MaxInlineBytes = 900_000;

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var place = new Place(stateName, grainId);
        var (row, version) = await ReadRow(place).ConfigureAwait(false);
        ((IGrainState<byte[]>)grainState).State = row.Blob is { } blob
            ? (await BlobOf(place, blob).DownloadContentAsync().ConfigureAwait(false)).Value.Content.ToArray()
            : row.Inline;
        version.CopyTo(grainState);
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var (place, version, record) = (new Place(stateName, grainId), Version.Of(grainState), ((IGrainState<byte[]>)grainState).State!);
        var (row, replaced) = (new Row { Inline = record }, version.Blobs);
        if (record.Length > MaxInlineBytes)
        {
            row = new Row { Blob = Guid.NewGuid() };
            version = await Spill(place, version, row.Blob.Value, record).ConfigureAwait(false);
        }
        else
        {
            version = await WriteRow(place, version, row with { Spares = replaced }).ConfigureAwait(false);
        }

        if (replaced.Length > 0)
        {
            await Delete(place, replaced).ConfigureAwait(false);
            version = await WriteRow(place, version, row).ConfigureAwait(false);
        }

        version.CopyTo(grainState);
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var (place, version) = (new Place(stateName, grainId), Version.Of(grainState));
        if (version.Blobs.Length > 0)
        {
            version = await WriteRow(place, version, new Row { Spares = version.Blobs }).ConfigureAwait(false);
            await Delete(place, version.Blobs).ConfigureAwait(false);
        }

        await table.ClearStateAsync(stateName, grainId, new GrainState<Row>(new Row(), version.ETag!)).ConfigureAwait(false);
        new Version(null, []).CopyTo(grainState);
    }

    /// <summary>Steps 1 to 3.</summary>
    private async Task<Version> Spill(Place place, Version version, Guid blob, byte[] record)
    {
        var old = version.ETag is null ? new Row() : (await ReadRow(place).ConfigureAwait(false)).Row;
        var announced = await WriteRow(place, version, old with { Spares = [.. old.Spares, blob] }).ConfigureAwait(false);
        try
        {
            await BlobOf(place, blob).UploadAsync(new BinaryData(record), overwrite: true).ConfigureAwait(false);
            return await WriteRow(place, announced, new Row { Blob = blob, Spares = version.Blobs }).ConfigureAwait(false);
        }
        catch
        {
            // Another activation may have tidied up before the upload landed. But the commit may also have succeeded, so ask the row.
            if ((await ReadRow(place).ConfigureAwait(false)) is var (row, now) && now.ETag != announced.ETag && row.Blob != blob)
            {
                await Delete(place, [blob]).ConfigureAwait(false);
            }

            throw;
        }
    }

    private async Task<(Row Row, Version Version)> ReadRow(Place place)
    {
        var state = new GrainState<Row>(new Row());
        await table.ReadStateAsync(place.Record, place.Grain, state).ConfigureAwait(false);
        return (state.State!, new Version(state.ETag, state.State!.AllBlobs));
    }

    private async Task<Version> WriteRow(Place place, Version expected, Row row)
    {
        var state = new GrainState<Row>(row, expected.ETag!);
        await table.WriteStateAsync(place.Record, place.Grain, state).ConfigureAwait(false);
        return new Version(state.ETag, row.AllBlobs);
    }

    private Task Delete(Place place, Guid[] names) => Task.WhenAll(names.Select(blob => (Task)BlobOf(place, blob).DeleteIfExistsAsync()));

    private BlobClient BlobOf(Place place, Guid blob) =>
        blobs.GetBlobClient($"{place.Grain.Key}/{place.Grain.Type}/{place.Record}/{blob:N}");

    private readonly record struct Place(string Record, GrainId Grain);

    /// <summary>
    /// The ETag that a grain holds also lists the row's blobs, so that a small record is changed without reading it first.
    /// </summary>
    private readonly record struct Version(string? ETag, Guid[] Blobs)
    {
        private const char Separator = '|';

        public static Version Of<T>(IGrainState<T> state) =>
            state.ETag?.Split(Separator) is [var etag, .. var blobs] ? new(etag, Array.ConvertAll(blobs, Guid.Parse)) : new(null, []);

        public void CopyTo<T>(IGrainState<T> state)
        {
            state.ETag = ETag is null ? null! : ETag + string.Concat(Blobs.Select(blob => $"{Separator}{blob:N}"));
            state.RecordExists = ETag is not null;
        }
    }
}
