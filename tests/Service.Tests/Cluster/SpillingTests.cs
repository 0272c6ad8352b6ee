using Azure.Data.Tables;
using Azure.Storage.Blobs.Models;
using BlindMean.Grains;
using BlindMean.Grains.Storage;
using BlindMean.Hosting.Cluster;
using BlindMean.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace BlindMean.Service.Tests.Cluster;

/// <summary>
/// The grains' own way to a record, over the real table provider and Azurite, with a process that dies at each step in turn.
/// </summary>
public sealed class SpillingTests : IAsyncLifetime
{
    private const int Small = 10;
    private const int Large = SpillingGrainStorage.MaxInlineBytes + 1;

    private static readonly BinaryFormat<byte[]> Format = new("record", bytes => [bytes], parts => parts[0]);

    private readonly string _key = Ids.New();
    private StorageAccount _account;
    private IGrainStorage _table;

    public async ValueTask InitializeAsync()
    {
        var cluster = await Stores.Cluster;
        (_account, _table) = (cluster.Azurite.Account, cluster.Silos[0].Services.GetRequiredKeyedService<IGrainStorage>("rows"));
    }

    [Theory]
    [InlineData(null, Large)]
    [InlineData(Small, Large)]
    [InlineData(Large, Large)]
    [InlineData(Large, Small)]
    [InlineData(Large, null)]
    public async Task A_change_cut_short_leaves_the_old_record_or_the_new_and_erasure_leaves_nothing(int? before, int? after)
    {
        var (old, next) = (Filled(before, 1), Filled(after, 2));
        for (var (steps, finished) = (0, false); !finished; steps++)
        {
            await Set(Record(_table), old);
            finished = await Xunit.Record.ExceptionAsync(() => Set(Record(new Dying(_table, steps)), next)) is null;

            var found = await Record(_table).Read();
            Assert.True(Same(found, next) || (!finished && Same(found, old)), $"Wrong after {steps} steps.");
            Assert.True(!finished || await Blobs() == (after == Large ? 1 : 0), "A finished change left a spare blob.");
            await Record(_table).Clear();
            Assert.Equal((0, 0), (await Blobs(), await Rows()));
        }
    }

    [Fact]
    public async Task A_stale_activation_can_neither_replace_nor_erase_a_record()
    {
        await Record(_table).Write(Filled(Large, 1));
        Durable<byte[]>[] stale = [Record(_table), Record(_table), Record(_table)];
        await Task.WhenAll(stale.Select(record => record.Read().AsTask()));
        await Record(_table).Write(Filled(Large, 2));

        await Assert.ThrowsAsync<StoreUnavailableException>(() => stale[0].Write(Filled(Large, 3)));
        await Assert.ThrowsAsync<StoreUnavailableException>(() => stale[1].Write(Filled(Small, 3)));
        await Assert.ThrowsAsync<StoreUnavailableException>(stale[2].Clear);
        Assert.True(Same(Filled(Large, 2), await Record(_table).Read()));
        Assert.Equal(1, await Blobs());
    }

    [Fact]
    public async Task An_upload_that_lands_after_the_erasure_is_deleted_by_its_writer()
    {
        var overtaken = new Dying(_table, int.MaxValue) { AfterChange = () => Record(_table).Clear() };
        await Assert.ThrowsAsync<StoreUnavailableException>(() => Record(overtaken).Write(Filled(Large, 1)));
        Assert.Equal((0, 0), (await Blobs(), await Rows()));
    }

    [Theory]
    [InlineData("01" + "00000000" + "ABCD", false, 0, 2)]
    [InlineData("02" + "02000000" + "000102030405060708090A0B0C0D0E0F" + "FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF", true, 1, 0)]
    public void Rows_keep_their_documented_bytes(string hex, bool inBlob, int spares, int inline)
    {
        var row = new RowSerializer().Deserialize<Row>(new BinaryData(Convert.FromHexString(hex)));
        Assert.Equal(
            (inBlob ? "000102030405060708090a0b0c0d0e0f" : null, spares, inline),
            (row.Blob?.ToString("N"), row.Spares.Length, row.Inline.Length));
        Assert.Equal(hex, Convert.ToHexString(new RowSerializer().Serialize(row)));
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static byte[] Filled(int? length, byte value) => length is { } count ? [.. Enumerable.Repeat(value, count)] : null;

    private static bool Same(byte[] left, byte[] right) => left.AsSpan().SequenceEqual(right);

    private static Task Set(Durable<byte[]> record, byte[] value) => value is null ? record.Clear() : record.Write(value);

    private Durable<byte[]> Record(IGrainStorage table) =>
        new(new SpillingGrainStorage(table, _account.Records), new RecordOwner("test", _key), Format);

    private ValueTask<int> Blobs() => _account.Records.GetBlobsAsync(BlobTraits.None, BlobStates.None, _key, default).CountAsync();

    private ValueTask<int> Rows() =>
        _account.Tables.GetTableClient(StorageAccount.RecordsTable).QueryAsync<TableEntity>($"PartitionKey eq 'blindmean_test_{_key}'")
            .CountAsync();

    /// <summary>Each change of a row is two steps, its landing and its answer. After the last step allowed, nothing works.</summary>
    private sealed class Dying(IGrainStorage table, int steps) : IGrainStorage
    {
        public Func<Task> AfterChange { get; init; } = () => Task.CompletedTask;

        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            steps < 0 ? throw new IOException("Dead.") : table.ReadStateAsync(stateName, grainId, grainState);

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            Change(() => table.WriteStateAsync(stateName, grainId, grainState));

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            Change(() => table.ClearStateAsync(stateName, grainId, grainState));

        private async Task Change(Func<Task> change)
        {
            foreach (var step in new[] { change, AfterChange })
            {
                await (steps-- > 0 ? step() : throw new IOException("Dead."));
            }
        }
    }
}
