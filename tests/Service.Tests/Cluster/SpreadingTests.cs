using System.Security.Cryptography;
using System.Text;
using BlindMean.Grains;
using BlindMean.Grains.Storage;
using BlindMean.Hosting.Cluster;
using BlindMean.Hosting.Configuration;
using BlindMean.Silo;
using BlindMean.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace BlindMean.Service.Tests.Cluster;

public sealed class SpreadingTests
{
    [Fact]
    public async Task A_new_sessions_agents_have_the_documented_keys_and_deleting_it_finds_them_all()
    {
        var cluster = await Stores.Cluster;
        var session = await (await cluster.Admin.NewTenant()).NewSession(Specs.Generated(8));
        await session.SubmitAll(Specs.Agents(8).Select(agent => new[] { agent, agent }));
        Assert.Equal(28, await session.Sum());

        var expected = Specs.Agents(8).Select(agent => $"{session.Id}.{agent}")
            .Select(key => $"blindmean_agent_{Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(key)))[..4]}.{key}");
        var partitions = await cluster.Azurite.PartitionsOf(session.Id);
        Assert.Equal(expected.Order(), partitions.Where(key => key.Contains("_agent_", StringComparison.Ordinal)).Order());

        await session.Tenant.Delete(session.Path).Expect(204);
        await Eventually.Holds(async () => (await cluster.Azurite.PartitionsOf(session.Id)).Count == 0, "its rows are gone");
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_session_stays_where_it_began_whatever_the_setting_becomes(bool spreadAtFirst)
    {
        var cluster = await Stores.Cluster;
        var account = cluster.Azurite.Account;
        var rows = new SpillingGrainStorage(cluster.Silos[0].Services.GetRequiredKeyedService<IGrainStorage>("rows"), account.Records);
        var watch = new OldSiloWatch(new SiloTable(account), TimeProvider.System);
        using var earlier = new SpreadingGrainStorage(rows, watch, new ClusterSettings { SpreadRows = spreadAtFirst });
        using var later = new SpreadingGrainStorage(rows, watch, new ClusterSettings { SpreadRows = !spreadAtFirst });
        var id = Ids.New();
        Durable<string> Definition(IGrainStorage store) => new(store, new RecordOwner("session", id), new JsonFormat<string>("definition"));
        Durable<string> Input(IGrainStorage store) => new(store, new RecordOwner("agent", $"{id}.0"), new JsonFormat<string>("input"));

        // A look before the session exists must not be remembered.
        Assert.Null(await Input(later).Read());
        await Definition(earlier).Write("first");
        await Input(earlier).Write("kept");
        await Definition(later).Write("second");
        Assert.Equal(("second", "kept"), (await Definition(earlier).Read(), await Input(later).Read()));

        // The first release reads the rows directly.
        Assert.Equal(spreadAtFirst, await Input(rows).Read() is null);
        Assert.Equal(spreadAtFirst, await Record.ExceptionAsync(() => Definition(rows).Read().AsTask()) is InvalidDataException);
    }
}
