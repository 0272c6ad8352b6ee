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
        await Run(DotNet("pack", api, "--no-build", "--configuration", Checkout.Configuration, "--output", feed));

        // An empty package cache, so that no earlier build of this version can stand in.
        var install = DotNet("tool", "install", "BlindMean.Server", "--source", feed, "--tool-path", _folder.FullName);
        install.Environment["NUGET_PACKAGES"] = Path.Combine(_folder.FullName, "cache");
        await Run(install);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static ProcessStartInfo DotNet(params string[] arguments) => new("dotnet", arguments) { RedirectStandardOutput = true };

    private static async Task Run(ProcessStartInfo start)
    {
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"dotnet {start.ArgumentList[0]} failed: {output}");
        }
    }
}
