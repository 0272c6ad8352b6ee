using System.Diagnostics;
using System.Security.Cryptography;
using BlindMean.Client;

namespace BlindMean.Bench.Rig;

/// <summary>A server process on loopback, with the durable embedded store in a folder of its own.</summary>
internal sealed class Server : IDisposable
{
    private const string Listening = "Now listening on: ";

    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("blindmean-bench-");
    private readonly string _adminKey = RandomNumberGenerator.GetHexString(32);
    private readonly ProcessStartInfo _start;
    private Process? _process;

    private Server(string[] command, long? heapLimit)
    {
        _start = new ProcessStartInfo(command[0], [.. command[1..], "--urls", "http://127.0.0.1:0"]) { RedirectStandardOutput = true };
        _start.Environment["BlindMean__DataDirectory"] = _data.FullName;
        _start.Environment["BlindMean__AdminKey"] = _adminKey;
        _start.Environment["DOTNET_GCHeapHardLimit"] = heapLimit?.ToString("x", null);
        _start.Environment.Remove("BlindMean__AzureStorage");
    }

    public static HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false, UseCookies = false }) { Timeout = TimeSpan.FromMinutes(5) };

    public Uri Url { get; private set; } = null!;

    public long Memory => Current.WorkingSet64;

    public long PeakMemory => Current.PeakWorkingSet64;

    public long StoredBytes => _data.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);

    private Process Current
    {
        get
        {
            _process!.Refresh();
            return _process;
        }
    }

    public static Task<Server> StartService(long? heapLimit = null) => new Server(["dotnet", Checkout.Api(".dll")], heapLimit).Restart();

    public static Task<Server> StartInstalled(InstalledServer tool) => new Server([tool.Command], heapLimit: null).Restart();

    public static Task<Server> StartFloor() => StartOwn(FloorHost.Command);

    public static Task<Server> StartOnAClock() => StartOwn(ClockHost.Command);

    public async Task<Server> Restart()
    {
        Kill();
        var url = new TaskCompletionSource<Uri>(TaskCreationOptions.RunContinuationsAsynchronously);
        _process = Process.Start(_start)!;
        _process.OutputDataReceived += (_, line) =>
        {
            if (line.Data?.Split(Listening) is [_, var address])
            {
                url.TrySetResult(new Uri(address));
            }
            else if (line.Data?.StartsWith("fail", StringComparison.Ordinal) == true)
            {
                Console.Error.WriteLine(line.Data);
            }
        };
        _process.BeginOutputReadLine();
        Url = await url.Task.WaitAsync(TimeSpan.FromMinutes(1));
        return this;
    }

    public async Task<Organiser> NewTenant() =>
        new(this, (await new BlindMeanClient(Url, _adminKey, Http).CreateTenantAsync("bench")).ApiKey!);

    /// <summary>Times the work, then lets the server finish erasing, so that it does not slow whatever is measured next.</summary>
    public async Task<double> Time(Func<Task> work)
    {
        var (server, client) = (Current.TotalProcessorTime, Environment.CpuUsage.TotalTime);
        var seconds = await Report.Seconds(work);
        var (atResult, clientUsed) = (Current.TotalProcessorTime, Environment.CpuUsage.TotalTime - client);
        await UntilQuiet();
        await Console.Error.WriteLineAsync(
            $"  processor seconds: client {clientUsed.TotalSeconds:0.00}, server {(atResult - server).TotalSeconds:0.00}, "
            + $"then {(Current.TotalProcessorTime - atResult).TotalSeconds:0.00} more");
        return seconds;
    }

    public async Task UntilQuiet()
    {
        for (var look = 0; look < 600; look++)
        {
            var before = Current.TotalProcessorTime;
            await Task.Delay(200);
            if (Current.TotalProcessorTime - before <= TimeSpan.FromMilliseconds(10))
            {
                return;
            }
        }
    }

    public void Dispose()
    {
        Kill();
        _data.Delete(recursive: true);
    }

    /// <summary>One of the benchmark's own hosts, under the service's runtime settings.</summary>
    private static Task<Server> StartOwn(string command) =>
        new Server(
            ["dotnet", "exec", "--runtimeconfig", Checkout.Api(".runtimeconfig.json"), typeof(Server).Assembly.Location, command],
            heapLimit: null)
            .Restart();

    private void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
    }
}
