using System.Web;
using BlindMean.Client;
using BlindMean.Contracts;
using static BlindMean.Service.Tests.Clients.Gathering;

namespace BlindMean.Service.Tests.Clients;

/// <summary>What the holder of every token, or of one, can do with it in a sealed session.</summary>
public sealed class CuriousTenantTests
{
    [Theory, InlineData("GET shares"), InlineData("PUT review")]
    public async Task A_helper_stops_when_the_tenant_has_reviewed_in_its_name(string before)
    {
        var session = await Of(ThroughHelpers("a", "b", "c", "d"));
        var helper = new Meddler();
        helper.PausingAt(before, delivered: false, async () =>
        {
            await session.Reaches(progress => progress.Round == SealedRound.Review);
            await HolderOf(session, Auditor).Put($"/v1/sessions/{session.Id}/review", new { undecryptable = new[] { 3 } }).Expect(204);
            await session.Reaches(progress => progress.Round == SealedRound.Masked);
        });

        var helping = session.Help(helper.Client());
        await session.SubmitAll("a", "b", "c", "d");

        var conflict = (ProblemException)await Refused("review-conflict", helping);
        Assert.Equal(409, conflict.Problem.Status);
        Assert.DoesNotContain("PUT masked", helper.Seen);
        Assert.Null((await session.Organiser.GetSessionAsync(session.Id)).Result);
    }

    [Fact]
    public async Task A_helper_that_left_someone_out_and_crashed_writes_the_same_review_again()
    {
        var session = await Of(ThroughHelpers("a", "b", "c", "d"));
        var secrets = SecretStore.InMemory();
        Meddler Garbling() =>
            new Meddler().Rewriting("GET shares", page => page["items"][3]["share"] = page["items"][2]["share"].DeepClone());

        var crashing = session.Help(Garbling().CrashingAt("GET roster", delivered: true).Client(secrets));
        await session.SubmitAll("a", "b", "c", "d");
        await Assert.ThrowsAsync<Meddler.CrashException>(() => crashing);

        var result = await session.Help(Garbling().Client(secrets));
        Assert.Equal(30, SumOf(result));
        Assert.Equal(["d"], result.Progress.LeftOut);
    }

    [Fact]
    public async Task While_collecting_an_invitee_sees_only_which_helpers_are_awaited()
    {
        var session = await Of(ThroughHelpers("a", "b", "c", "d"));
        var invitee = await session.Device.OpenAsync(session.Links["a"]);
        await session.Reaches(progress => progress.WaitingFor is [Auditor]);
        Assert.Equal([Auditor], (await invitee.GetSessionAsync()).Progress.WaitingFor);

        var helping = session.Help();
        await session.Submit("b", 10);
        Assert.Empty((await invitee.GetSessionAsync()).Progress.WaitingFor);
        Assert.Equal(["a", "c", "d"], (await session.Organiser.GetSessionAsync(session.Id)).Progress.WaitingFor);

        await session.SubmitAll("a", "c", "d");
        await helping;
    }

    [Fact]
    public async Task While_collecting_a_peer_sees_no_names()
    {
        var session = await Of(Peers("a", "b", "c"));

        Assert.Empty((await (await session.Device.OpenAsync(session.Links["a"])).GetSessionAsync()).Progress.WaitingFor);
    }

    private static User HolderOf(Gathering session, string agent)
    {
        var link = new Uri(session.Links[agent]);
        return new User(link, HttpUtility.ParseQueryString(link.Fragment[1..])["token"]);
    }
}
