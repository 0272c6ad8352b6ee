using System.Diagnostics;

namespace BlindMean.Bench.Rig;

/// <summary>The <c>blindmean-server</c> command, packed and installed as the README says, but in a folder of its own.</summary>
internal sealed class InstalledServer : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("blindmean-tool-");

    public string Command => Path.Combine(_folder.FullName, "blindmean-server");

    public async Task Install()
    {
        var (api, feed) = (Path.Combine(Checkout.Root, "src/Api"), Path.Combine(_folder.FullName, "feed"));
        await DotNet("pack", api, "--no-build", "--configuration", Checkout.Configuration, "--output", feed);
        await DotNet("tool", "install", "BlindMean.Server", "--source", feed, "--tool-path", _folder.FullName);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private async Task DotNet(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true };
        if (arguments[0] == "tool")
        {
            // An empty package cache, so that no earlier build of this version can stand in.
            start.Environment["NUGET_PACKAGES"] = Path.Combine(_folder.FullName, "cache");
        }

        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"dotnet {arguments[0]} failed: {output}");
        }
    }
}
