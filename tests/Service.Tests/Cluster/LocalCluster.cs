using System.Diagnostics;
using System.Globalization;

namespace BlindMean.Service.Tests.Cluster;

/// <summary>deploy/local-cluster.sh, which can be started again on the same data.</summary>
public sealed class LocalCluster : IDisposable
{
    public TempFolder Data { get; } = new();

    public ChildProcess Script { get; private set; }

    public string ConnectionString
    {
        get
        {
            var (ports, key) = (File.ReadAllText(Data.PathOf("ports")).Split(' '), File.ReadAllText(Data.PathOf("storage-key")).Trim());
            return $"DefaultEndpointsProtocol=http;AccountName=blindmean;AccountKey={key};"
                + $"BlobEndpoint=http://127.0.0.1:{ports[0]}/blindmean;TableEndpoint=http://127.0.0.1:{ports[1]}/blindmean";
        }
    }

    /// <returns>The admin, once the API is ready.</returns>
    public async Task<User> Start(string[] arguments, params string[] environment)
    {
        await Azurite.Installed();
        Script?.Dispose();
        Script = new ChildProcess(
            Prerequisite.Program("bash"),
            [Checkout.PathOf("deploy/local-cluster.sh"), "--no-build", .. arguments],
            [
                $"CONFIGURATION={Checkout.Configuration}", "ASPNETCORE_URLS=http://127.0.0.1:0",
                $"BlindMean__DataDirectory={Data.Path}", $"BlindMean__AdminKey={User.AdminKey}", .. environment,
            ]);
        return await new User(new Uri(await Script.WaitFor(@"Now listening on: (\S+)\s")), User.AdminKey).OnceReady();
    }

    /// <param name="name">azurite, silo-1, silo-2 or api.</param>
    public async Task<int> IdOf(string name) => int.Parse(await Script.WaitFor($@"{name}: process (\d+)\b"), CultureInfo.InvariantCulture);

    /// <summary>kill -9.</summary>
    public async Task Kill(params string[] names)
    {
        foreach (var name in names)
        {
            using var process = Process.GetProcessById(await IdOf(name));
            process.Kill();
        }
    }

    public void Dispose()
    {
        Script?.Dispose();
        Data.Dispose();
    }
}
