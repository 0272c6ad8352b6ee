using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Hosting.Configuration;
using BlindMean.Hosting.Embedded;

namespace BlindMean.Api.Access;

/// <summary>The keys that whoever runs this process holds.</summary>
internal sealed class OperatorKeys
{
    public string? AdminKey { get; set; }

    public string? FirstTenantKey { get; set; }
}

/// <summary>
/// With no admin key configured, the embedded store makes its own, and a first tenant, and keeps both in an owner-only file.
/// </summary>
internal sealed partial class FirstStart(
    OperatorKeys keys, DataDirectory directory, IGrainFactory grains, TimeProvider clock, ILogger<FirstStart> log) : IHostedService
{
    private const string FileName = "keys.json";

    private static readonly JsonSerializerOptions Indented = new(WireJson.Options) { WriteIndented = true };

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (keys.AdminKey is not null)
        {
            return;
        }

        var path = directory.PathOf(FileName);
        if (!File.Exists(path))
        {
            var tenant = Ids.New();
            var made = new KeyFile(Credentials.NewAdminKey(), Credentials.NewTenantKey(tenant));
            await grains.Tenant(tenant).Create("First tenant", Credentials.ToStore(made.TenantKey!, clock));
            directory.WriteSecret(FileName, JsonSerializer.SerializeToUtf8Bytes(made, Indented));
        }

        (keys.AdminKey, keys.FirstTenantKey) = Read(path);
        KeysAreIn(path);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private static KeyFile Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<KeyFile>(File.ReadAllText(path), WireJson.Options) is { AdminKey.Length: > 0 } file
                ? file
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new StartupException($"{path} holds no adminKey. Delete it to have new keys made, or set BlindMean__AdminKey.");
        }
    }

    [LoggerMessage(LogLevel.Information, "The admin key and the first tenant's key are in {Path}")]
    private partial void KeysAreIn(string path);

    private sealed record KeyFile(string AdminKey, string? TenantKey);
}
