using System.Text.Json.Nodes;
using BlindMean.Service.Tests.Clients;
using static BlindMean.Service.Tests.Recovery.TimedService;

namespace BlindMean.Service.Tests.Recovery;

public sealed class RealPeerTests
{
    [Fact]
    public async Task Of_seven_processes_two_are_killed_in_different_rounds_and_five_get_their_mean()
    {
        await using var service = await Start();
        var session = await service.Create(Outlasting(2, "a", "b", "c", "d", "e", "f", "g"));
        using var cli = new CommandLine(service.Tenant);
        ChildProcess Join(char agent) => cli.Start(
            "join", session.Links[$"{agent}"], "--value", $"load={1 << (agent - 'a')}", "--json");

        var first = Join('a');
        await session.Reaches(progress => progress.Submitted == 1);
        first.Kill();
        var second = Join('b');
        var others = "cdefg".Select(Join).ToList();
        await session.Reaches(progress => progress is { RoundDeadline: not null, WaitingFor: ["a"] });
        second.Kill();
        await service.GiveUpOn(session, "a");
        await service.GiveUpOn(session, "b");

        foreach (var peer in others)
        {
            var ended = JsonNode.Parse((await peer.Exits(0)).StandardOutput);
            Assert.Equal(24.8m, (decimal)ended["result"]["fields"]["load"]["mean"]);
        }

        Assert.Contains("its input is not in the result", (await Join('b').Exits(1)).Output);
        Assert.Contains("'a' and 'b': dropped out", (await cli.Run("status", session.Id)).StandardOutput);
    }
}
