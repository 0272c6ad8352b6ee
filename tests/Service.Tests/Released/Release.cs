using System.Text.Json.Nodes;
using BlindMean.Service.Tests.Clients;

namespace BlindMean.Service.Tests.Released;

/// <summary>
/// The last release's tool and client library, to run against today's server. A new feature's test makes a session that uses the
/// feature, and calls <see cref="ListsAndReads"/>, and also <see cref="Refuses"/> if the feature changes what a device does.
/// </summary>
internal sealed class Release(string tool)
{
    private static readonly Lazy<Task<Release>> Shared = new(async () => new Release(await ReleaseBuild.Tool()));

    private readonly ReleasedClient.Library _library = new(tool);

    /// <summary>Skips the test in a shallow clone.</summary>
    public static Task<Release> Built() => Shared.Value;

    public CommandLine Tool(User user) => new(user, tool);

    /// <summary>A <c>BlindMeanClient</c> with this user's key.</summary>
    public ReleasedClient Client(User user) => _library.BlindMeanClient(user);

    /// <summary>An <c>AgentClient</c> with no secrets yet.</summary>
    public ReleasedClient Device() => _library.AgentClient();

    /// <summary>Both the library and the tool find the session in their lists, and can read it.</summary>
    /// <returns>The session as the library understood it.</returns>
    public async Task<JsonNode> ListsAndReads(User tenant, string session)
    {
        using var cli = Tool(tenant);
        Assert.All(
            await Task.WhenAll(cli.Run("list"), cli.Run("status", session)), shown => Assert.Contains(session, shown.StandardOutput));

        var client = Client(tenant);
        Assert.Contains(session, (await client.Call("ListSessionsAsync")).AsArray().Select(listed => (string)listed["id"]));
        return await client.Call("GetSessionAsync", session);
    }

    /// <summary>Both the library and the tool refuse to open the invitation, with this code.</summary>
    public async Task Refuses(string invitation, string code)
    {
        await Device().Refuses(code, "OpenAsync", invitation);
        using var cli = Tool(new User(new Uri(invitation), null));
        var joining = await cli.Start("join", invitation).Type("").Exits(1);
        Assert.Contains($"[{code}]", joining.Output);
    }
}
