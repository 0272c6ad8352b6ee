using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Clients;

/// <summary>The real command in processes of its own, for one tenant, with a folder for its files and its state.</summary>
/// <param name="tool">The command's assembly, if it is not this checkout's.</param>
internal sealed class CommandLine(User tenant, string tool = null) : IDisposable
{
    private readonly List<ChildProcess> _started = [];

    public TempFolder Folder { get; } = new();

    public static async Task<CommandLine> ForNewTenant() => new(await Stores.NewTenant());

    public ChildProcess Start(params string[] arguments)
    {
        _started.Add(new ChildProcess(
            "dotnet",
            [tool ?? ChildProcess.AssemblyOf("Cli"), .. arguments],
            [$"BLINDMEAN_URL={tenant.Url}", $"BLINDMEAN_KEY={tenant.Key}", $"BLINDMEAN_STATE={Folder.PathOf("state")}"]));
        return _started[^1];
    }

    public Task<ChildProcess> Run(params string[] arguments) => Start(arguments).Exits(0);

    public async Task<JsonNode> Json(params string[] arguments) => JsonNode.Parse((await Run([.. arguments, "--json"])).StandardOutput);

    public async Task<string> Fails(params string[] arguments) => (await Start(arguments).Exits(1)).Output;

    public string Write(string name, string text)
    {
        File.WriteAllText(Folder.PathOf(name), text);
        return Folder.PathOf(name);
    }

    public async Task<(string Id, Dictionary<string, string> Links)> Create(JsonObject spec)
    {
        var id = (string)(await Json("create", Write("spec.json", spec.ToJsonString())))["id"];
        var seats = (await Json("invitations", id))["items"].AsArray();
        return (id, seats.ToDictionary(seat => (string)seat["agent"], seat => (string)seat["url"]));
    }

    public void Dispose()
    {
        _started.ForEach(process => process.Dispose());
        Folder.Dispose();
    }
}
