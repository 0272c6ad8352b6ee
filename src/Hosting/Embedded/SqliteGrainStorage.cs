using System.Runtime.InteropServices;
using BlindMean.Grains.Storage;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace BlindMean.Hosting.Embedded;

/// <summary>Grain state in SQLite. The grains encode their own records, so a state is always bytes.</summary>
internal sealed class SqliteGrainStorage(SqliteDatabase database) : IGrainStorage
{
    /// <summary>Starts at the clock, so that a record deleted and written again never gets an ETag back, even after a restart.</summary>
    private long _lastETag = DateTime.UtcNow.Ticks;

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var key = KeyOf(stateName, grainId);
        var (etag, data) = await database.Run<(long?, byte[])>(() =>
        {
            using var row = database.Statement("SELECT etag, data FROM records WHERE key = $0", key).ExecuteReader();
            return row.Read() ? (row.GetInt64(0), (byte[])row.GetValue(1)) : (null, []);
        }).ConfigureAwait(false);
        ((IGrainState<byte[]>)grainState).State = data;
        SetETag(grainState, etag);
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var (key, etag, data) = (KeyOf(stateName, grainId), Interlocked.Increment(ref _lastETag), ((IGrainState<byte[]>)grainState).State!);
        var size = new JobSize(data.Length, NewData.Includes(grainId, stateName));
        var changed = await database.Run(() => Write().ExecuteNonQuery(), size).ConfigureAwait(false);
        SetETag(grainState, changed > 0 ? etag : throw Changed(key));

        SqliteCommand Write() => grainState.ETag is { } expected
            ? database.Statement("UPDATE records SET etag = $1, data = $2 WHERE key = $0 AND etag = $3", key, etag, data, Parse(expected))
            : database.Statement("INSERT OR IGNORE INTO records VALUES ($0, $1, $2)", key, etag, data);
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var (key, expected) = (KeyOf(stateName, grainId), Parse(grainState.ETag!));
        var changed = await database
            .Run(() => database.Statement("DELETE FROM records WHERE key = $0 AND etag = $1", key, expected).ExecuteNonQuery())
            .ConfigureAwait(false);
        SetETag(grainState, changed > 0 ? null : throw Changed(key));
    }

    /// <summary>The grain's key comes first, so that one session's records lie together in the index.</summary>
    private static string KeyOf(string stateName, GrainId grainId) => $"{grainId.Key}/{grainId.Type}/{stateName}";

    /// <summary>An ETag is the number's own eight bytes. Nothing shows it, and each of a million agents holds one.</summary>
    private static string Format(long etag) => new(MemoryMarshal.Cast<long, char>([etag]));

    private static long Parse(string etag) => MemoryMarshal.Read<long>(MemoryMarshal.AsBytes(etag.AsSpan()));

    private static void SetETag<T>(IGrainState<T> state, long? etag) =>
        (state.ETag, state.RecordExists) = etag is { } found ? (Format(found), true) : (null!, false);

    private static InconsistentStateException Changed(string key) => new($"The record {key} has changed since it was read.");
}
