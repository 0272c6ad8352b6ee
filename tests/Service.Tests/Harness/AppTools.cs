namespace BlindMean.Service.Tests.Harness;

/// <summary>tests/app: the public npm tools that an app would use on the API. They are installed on first use.</summary>
public static class AppTools
{
    private static readonly Lazy<Task> Installed = new(Install);

    /// <summary>Redocly would otherwise call its makers and the registry.</summary>
    private static readonly string[] Offline = ["REDOCLY_TELEMETRY=off", "REDOCLY_SUPPRESS_UPDATE_NOTICE=true", "NO_COLOR=1"];

    public static string PathOf(string file) => Checkout.PathOf($"tests/app/{file}");

    /// <summary>Runs a script of that folder, which must succeed, and returns its output.</summary>
    public static async Task<string> Run(string script, params string[] arguments)
    {
        var node = Prerequisite.Program("node", "node.exe");
        await Installed.Value;
        return await ChildProcess.Run(node, [PathOf(script), .. arguments], Offline);
    }

    /// <summary>Starts a script that goes on running.</summary>
    public static async Task<ChildProcess> Start(string script, params string[] arguments)
    {
        var node = Prerequisite.Program("node", "node.exe");
        await Installed.Value;
        return new ChildProcess(node, [PathOf(script), .. arguments], Offline);
    }

    private static async Task Install()
    {
        // npm writes this file last.
        if (!File.Exists(PathOf("node_modules/.package-lock.json")))
        {
            var npm = Prerequisite.Program(OperatingSystem.IsWindows() ? "npm.cmd" : "npm");
            await ChildProcess.Run(npm, ["ci", "--prefix", PathOf(""), "--no-audit", "--no-fund"]);
        }
    }
}
