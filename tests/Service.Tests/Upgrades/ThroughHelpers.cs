using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Service.Tests.Upgrades;

/// <summary>The devices of a sealed session whose helpers are the service and an auditor.</summary>
internal static class ThroughHelpers
{
    public const string Auditor = "auditor";

    public static async Task Upload(this TestSession session, string agent, decimal load)
    {
        var (device, index) = (session.Agent(agent), agent[0] - 'a');
        var agreement = new Agreement(await device.Read<SealedTerms>($"{session.Path}/terms"));
        var helpers = new HelperPanel(agreement, (await device.Read<NeighbourKeys>($"{session.Path}/keys?wait=30")).Keys);
        var input = agreement.Lanes.Encode(new Dictionary<string, InputValue> { ["load"] = load }, "values", new Faults());
        using var key = SealedKey.Generate();
        await device.Put($"{session.Path}/upload", Bytes(helpers.Upload(index, key, input.Element))).Expect(200);
    }

    public static async Task Answer(this TestSession session, SealedKey key)
    {
        var device = session.Agent(Auditor);
        var agreement = new Agreement(await device.Read<SealedTerms>($"{session.Path}/terms"));
        var tally = new HelperTally(agreement, agreement.Terms.AgentCount + 1, key);
        Assert.All(
            (await device.Read<Page<IncomingShare>>($"{session.Path}/shares?wait=30")).Items, share => Assert.True(tally.TryAdd(share)));
        await device.Put($"{session.Path}/review", """{ "undecryptable": [] }""").Expect(204);
        await device.Put($"{session.Path}/masked", Bytes(tally.Answer(await device.Read<Roster>($"{session.Path}/roster?wait=30"))))
            .Expect(204);
    }

    private static async Task<T> Read<T>(this User user, string path) =>
        (await user.Get(path).Expect(200)).Deserialize<T>(WireJson.Options);

    private static ByteArrayContent Bytes(byte[] body) => new(body) { Headers = { ContentType = new("application/octet-stream") } };
}
