using Azure.Data.Tables;
using Azure.Storage.Blobs.Specialized;
using BlindMean.Grains.Storage;
using BlindMean.Hosting.Cluster;
using BlindMean.Hosting.Configuration;
using BlindMean.Service.Tests.Clients;
using BlindMean.Silo.Backup;
using BlindMean.Silo.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace BlindMean.Service.Tests.Cluster;

/// <summary>The procedure of docs/operations.md, from one account to another, with each mistake that it guards against.</summary>
public sealed class BackupTests : IAsyncLifetime
{
    private readonly InProcessCluster _old = new();
    private readonly InProcessCluster _new = new();

    private string Backup => _old.Data.PathOf("cluster.backup");

    public async ValueTask InitializeAsync() => await Task.WhenAll(_old.Azurite.Start(), _new.Azurite.Start());

    [Fact]
    public async Task A_restored_cluster_keeps_its_keys_and_results_and_finishes_its_sessions()
    {
        var silo = await _old.StartSilo();
        var tenant = await (await (await _old.StartApi()).OnceReady()).NewTenant();
        var completed = await tenant.NewSession(Specs.Triangle());
        await completed.SubmitAll([["a", "10"], ["b", "20"], ["c", "40"]]);
        await completed.Result();
        var collecting = await tenant.NewSession(Specs.Triangle());
        await collecting.SubmitAll([["a", "1"], ["b", "2"]]);
        var helped = await Gathering.Of(Gathering.Peers("a", "b", "c") with { Helpers = ["service", "other"] }, tenant);
        var series = await TestSeries.Create(tenant, Specs.Triangle().With("schedule", TestSeries.History));
        await series.Run(1, "a", "b", "c");
        var large = new string('x', SpillingGrainStorage.MaxInlineBytes);
        await RecordInABlob(silo).Write(large);

        await Refused("Silos are running", "backup", Backup, _old);
        await silo.StopAsync();
        using var backup = await ChildProcess.OfProject("Silo", Arguments("backup", Backup, _old)).Exits(0);
        Assert.Contains("rows and 2 blobs", backup.Output);
        await Refused("exists", "backup", Backup, _old);
        await Refused("holds no cluster", "backup", _old.Data.PathOf("empty.backup"), _new);
        await Refused("holds a cluster", "restore", Backup, _old);
        await RefusesDamage();

        await InterruptARestore();
        Assert.Contains("restore", (await Assert.ThrowsAsync<StartupException>(() => _new.StartSilo())).Message);
        await BackupCommand.Run(Arguments("restore", Backup, _new));
        Assert.NotEmpty(await Rows(_old, StorageAccount.RemindersTable));
        foreach (var table in StorageAccount.DataTables)
        {
            Assert.Equal(await Rows(_old, table), await Rows(_new, table));
        }

        // The backup is of no use without the key ring's certificate.
        Assert.Contains("does not open", (await Assert.ThrowsAsync<StartupException>(() => _new.StartSilo())).Message);
        silo = await _new.StartSilo($"Cluster:KeyRingCertificate={_old.Data.PathOf("certificates/key-ring.pem")}");
        var api = await (await _new.StartApi()).OnceReady();
        Assert.Equal(70, await completed.At(api).Sum());
        await collecting.At(api).Submit("a", "50").ExpectProblem(409, "already-submitted");
        await collecting.At(api).Submit("c", "4").Expect(200);
        Assert.Equal(7, await collecting.At(api).Sum());
        await series.At(api).Run(2, "a", "b", "c");
        Assert.Equal([3, 3], (await series.At(api).Rows()).Select(TestSeries.SumOf));
        Assert.Equal(large, await RecordInABlob(silo).Read());

        // The built-in helper's private key is among what was restored.
        string Moved(string link) => link.Replace(tenant.Url.Authority, api.Url.Authority, StringComparison.Ordinal);
        var moved = helped with { Links = helped.Links.ToDictionary(link => link.Key, link => Moved(link.Value)) };
        var helping = (await moved.Device.OpenAsync(moved.Links["other"])).HelpAsync(cancellationToken: moved.Patience);
        await moved.SubmitAll("a", "b", "c");
        Assert.Equal(30, Gathering.SumOf(await helping));
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(_old.DisposeAsync().AsTask(), _new.DisposeAsync().AsTask());

    private static string[] Arguments(string command, string file, InProcessCluster cluster) =>
        [command, file, $"--BlindMean:AzureStorage={cluster.Azurite.ConnectionString}"];

    private static async Task Refused(string message, string command, string file, InProcessCluster cluster) => Assert.Contains(
        message, (await Assert.ThrowsAsync<StartupException>(() => BackupCommand.Run(Arguments(command, file, cluster)))).Message);

    private static Durable<string> RecordInABlob(WebApplication silo) =>
        new(silo.Services.GetRequiredService<IGrainStorage>(), new RecordOwner("test", "large"), new JsonFormat<string>("record"));

    private static async Task<List<string>> Rows(InProcessCluster cluster, string table) =>
        await cluster.Azurite.Account.Tables.GetTableClient(table).QueryAsync<TableEntity>()
            .SelectMany(row => row.Where(cell => cell.Key is not ("Timestamp" or "odata.etag")).Select(cell =>
                $"{row.PartitionKey} {row.RowKey} {cell.Key} {(cell.Value is byte[] bytes ? Convert.ToHexString(bytes) : cell.Value)}"))
            .Order().ToListAsync();

    private async Task RefusesDamage()
    {
        var whole = await File.ReadAllBytesAsync(Backup);
        var middle = whole.Length / 2;

        // One bit is not enough: in so repetitive a file, another distance of a match can unpack to the same bytes.
        byte[] flipped = [.. whole[..middle], .. whole[middle..(middle + 64)].Select(one => (byte)~one), .. whole[(middle + 64)..]];
        foreach (var damaged in new[] { whole[..middle], flipped, "not a backup"u8.ToArray(), [] })
        {
            await File.WriteAllBytesAsync(_old.Data.PathOf("damaged"), damaged);
            await Refused("Nothing was restored", "restore", _old.Data.PathOf("damaged"), _new);
        }

        Assert.False(await _new.Azurite.Account.Keys.ExistsAsync());
    }

    /// <summary>A lease on a blob that the restore must write stops it after the rows.</summary>
    private async Task InterruptARestore()
    {
        var blob = _new.Azurite.Account.Records.GetBlobClient((await _old.Azurite.Account.Records.GetBlobsAsync().SingleAsync()).Name);
        await _new.Azurite.Account.Records.CreateAsync();
        await blob.UploadAsync(new BinaryData("in the way"));
        var lease = blob.GetBlobLeaseClient();
        await lease.AcquireAsync(Timeout.InfiniteTimeSpan);
        await Refused("run it again", "restore", Backup, _new);
        await lease.ReleaseAsync();
    }
}
