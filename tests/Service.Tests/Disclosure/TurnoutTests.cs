using BlindMean.Contracts;
using static BlindMean.Service.Tests.Clients.Gathering;

namespace BlindMean.Service.Tests.Disclosure;

/// <summary>What an invitee can read of who took part, against what it is told. The fourth agent stays away.</summary>
public sealed class TurnoutTests
{
    private static readonly string[] Invited = ["ann", "bob", "cyd", "dee"];

    public static TheoryData<SessionSpec> Forms =>
        [Hosted(Invited), Peers(Invited), Peers(Invited) with { Dropouts = 1 }, ThroughHelpers(Invited)];

    [Theory, MemberData(nameof(Forms), DisableDiscoveryEnumeration = true)]
    public async Task An_invitee_is_told_that_it_sees_who_took_part_only_where_it_does(SessionSpec form)
    {
        var tenant = await Stores.NewTenant();
        var session = await Of(form, tenant);
        var ann = tenant with { Key = (await session.Organiser.ListInvitationsAsync(session.Id).FirstAsync()).Token };
        async Task<string[]> NamedIn(string route)
        {
            var reply = (await ann.Get($"/v1/sessions/{session.Id}{route}").Expect(200)).ToJsonString();
            return [.. Invited.Where(agent => reply.Contains($"\"{agent}\""))];
        }

        var (told, before) = ((await session.Device.OpenAsync(session.Links["ann"])).Reveals[0], await NamedIn("/me"));
        var taking = Task.WhenAll(session.SubmitAll(Invited[..3]), form.Helpers is null ? Task.CompletedTask : session.Help());
        await session.Reaches(progress => progress.Submitted == 3);
        Assert.Empty(await NamedIn(""));
        Assert.Equal(before, await NamedIn("/me"));

        await session.CloseAt(3);
        await taking;
        Assert.Equal(told, (await session.Result()).Privacy.Reveals[0]);
        Assert.Empty(await NamedIn(""));

        var isHosted = form.Trust == Trust.Hosted;
        Assert.StartsWith(isHosted ? "How many took part." : "Who took part", told);
        Assert.Equal(isHosted ? Invited : Invited[..3], await NamedIn("/transcript"));
        Assert.Equal(isHosted || form.Helpers is not null ? before : Invited[..3], await NamedIn("/me"));
    }
}
