using System.Net;
using BlindMean.Grains;
using BlindMean.Hosting.Configuration;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Storage;

namespace BlindMean.Hosting.Embedded;

/// <summary>The default way to run: a cluster of one silo inside the API's process, on SQLite, listening on no port.</summary>
public static class EmbeddedSilo
{
    /// <summary>Only a name for the silo: nothing binds to it.</summary>
    private static readonly IPEndPoint Address = new(IPAddress.Loopback, 1);

    public static void AddEmbeddedSilo(this IHostApplicationBuilder builder, Settings settings)
    {
        var directory = new DataDirectory(settings.DataDirectory);
        builder.Services.AddSingleton(_ => directory).AddSingleton<SqliteDatabase>();

        builder.Services.AddHealthChecks().AddCheck<DiskHealth>("disk");

        // The key ring is in an owner-only folder, with no second secret to encrypt it under; the threat model says so.
        builder.Logging.AddFilter(typeof(XmlKeyManager).FullName, LogLevel.Error);
        builder.Services.AddDataProtection().SetApplicationName("BlindMean").PersistKeysToFileSystem(directory.KeyRing);
        builder.UseOrleans(silo =>
        {
            silo.AddGrains().AddReminders();
            silo.UseLocalhostClustering(Address.Port, gatewayPort: 0, Address);
            silo.Services.AddSingleton<IGrainStorage, SqliteGrainStorage>().AddSingleton<IReminderTable, SqliteReminderTable>();
            NoDirectory.ReplaceOrleansDirectory(silo);
            NoListener.ReplaceOrleansListeners(silo.Services);
        });
    }
}
