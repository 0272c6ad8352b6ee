using System.IO.Compression;

namespace BlindMean.Service.Tests.Released;

/// <summary>Builds the last release's tool and client library from git, once for each checkout.</summary>
internal static class ReleaseBuild
{
    private static readonly string Commit = File.ReadAllText(Snapshots.PathOf("commit")).Trim();

    /// <returns>The path of the tool's assembly, which has the library's beside it.</returns>
    public static async Task<string> Tool()
    {
        var folder = Checkout.PathOf($"artifacts/released/{Commit}");
        if (!Directory.Exists(folder))
        {
            await RequireHistory();

            // The folder appears only when it is whole.
            var unfinished = $"{folder}.{Guid.NewGuid():N}";
            await BuildInto(unfinished);
            Directory.Move(unfinished, folder);
        }

        return Path.Combine(folder, "BlindMean.Cli.dll");
    }

    private static async Task RequireHistory()
    {
        Prerequisite.Require(Path.Exists(Checkout.PathOf(".git")), "This test needs a git checkout.");
        using var lookup = Git("cat-file", "-e", Commit);
        var found = await lookup.ExitCode() == 0;
        using var depth = await Git("rev-parse", "--is-shallow-repository").Exits(0);

        // Not a prerequisite, which would fail under CI=true: build servers make shallow clones on purpose.
        Assert.SkipWhen(
            !found && depth.StandardOutput.Trim() == "true",
            $"This shallow clone lacks the released commit {Commit}. Run `git fetch --unshallow` to test against it.");
        Prerequisite.Require(found, $"This test needs the released commit {Commit}, which is not in this repository.");
    }

    private static async Task BuildInto(string output)
    {
        using var source = new TempFolder();
        var archive = source.PathOf("source.zip");
        using var git = await Git("archive", "--output", archive, Commit, "src", "Directory.*.props", "global.json").Exits(0);
        await ZipFile.ExtractToDirectoryAsync(archive, source.Path);
        await ChildProcess.Run(
            "dotnet",
            [
                "build", source.PathOf("src/Cli"), "--output", output, "-maxCpuCount:1", "-p:RunAnalyzers=false",
                "-p:TreatWarningsAsErrors=false", "-p:GenerateDocumentationFile=false", "-p:NuGetAudit=false", "-p:UseAppHost=false",
            ]);
    }

    private static ChildProcess Git(params string[] arguments) => new(Prerequisite.Program("git"), ["-C", Checkout.Root, .. arguments]);
}
