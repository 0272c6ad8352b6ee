using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Service.Tests.Clients;
using Microsoft.Playwright;

namespace BlindMean.Service.Tests.Pages;

[Collection(nameof(Chromium))]
public sealed class SeriesPageTests(Chromium.Running chromium)
{
    [Fact]
    public async Task The_console_helps_in_each_session_of_a_sealed_series_and_one_link_answers_each_once()
    {
        var tenant = await Stores.NewTenant();
        await using Visitor organiser = await chromium.Visitor(), ann = await chromium.Visitor();
        await organiser.SignIn(tenant, "#/series/new");
        await organiser.Fill("Series name", "<b>Mood</b>");
        await organiser.Fill("Names", "Ann\nBo\nCy");
        await organiser.Ask("load");
        await organiser.Press("Create series");
        var links = await organiser.Links();
        Assert.All(links, link => Assert.Matches("#series=.*&terms=", link));
        await ann.Page.GotoAsync(links[0]);
        await ann.Sees("No question is open");
        var device = new AgentClient(SecretStore.InMemory());

        foreach (var number in new[] { 1, 2 })
        {
            await organiser.Press("Open next session");
            if (number > 1)
            {
                await ann.Press($"Session {number}");
            }

            await ann.Fill("load", $"{3 * number}");
            await ann.Press("Review");
            await ann.Page.GetByRole(AriaRole.Button, new() { Name = "send" }).ClickAsync();
            await Task.WhenAll(links[1..].Select(link => device.JoinAsync(link, Gathering.Load(0))));
            await organiser.Sees($"Session {number}: {number}, from 3 answers");
        }

        await ann.Sees("Session 2: 2, from 3 answers");
        await ann.Sees("<b>Mood</b>");
        Assert.Matches(@"number,session,.*\s+1,.*,3,1,3,.*\s+2,.*,3,2,6,", await ann.Download("Download CSV"));
        Assert.Equal(
            ["1.begun", "1.finished", "2.begun", "2.finished", "terms"], (await ann.Records()).Select(name => name.Split('.', 2)[1]));

        await ann.Page.GotoAsync($"{links[0][..^43]}{new string('A', 43)}");
        await ann.Sees("not those of the link");
    }

    [Fact]
    public async Task A_scheduled_series_has_the_fingerprint_that_other_clients_expect_and_asks_for_the_period_under_way()
    {
        await using Visitor organiser = await chromium.Visitor(), ann = await chromium.Visitor();
        await organiser.SignIn(await Stores.NewTenant(), "#/series");
        await organiser.Follow("New series");
        await organiser.Fill("Names", "Ann\nBo\nCy");
        await organiser.Ask("load");
        await organiser.Page.GetByLabel("A schedule").CheckAsync();
        await organiser.Page.GetByLabel("Unit", new() { Exact = true }).Last.SelectOptionAsync("days");
        await organiser.Press("Create series");
        var links = await organiser.Links();

        await organiser.Sees("Every 15 days");
        await ann.Answer(links[0], "load", "9");
        var device = new AgentClient(SecretStore.InMemory());
        await Task.WhenAll(links[1..].Select(link => device.JoinAsync(link, Gathering.Load(3))));

        Assert.Equal("5", await ann.Mean());

        await organiser.Page.GetByText("Help without this page").ClickAsync();
        await organiser.Press("Hand over");
        await organiser.Sees("blindmean helper --follow --key");
        await organiser.Page.ReloadAsync();
        await organiser.Sees("This browser does not help");
    }

    [Fact]
    public async Task The_plot_breaks_its_line_at_a_period_without_a_session_and_at_a_failed_one()
    {
        var tenant = await Stores.NewTenant();
        var schedule = new Schedule { Start = DateTimeOffset.UtcNow.AddDays(-1), EverySeconds = 3600, GraceSeconds = 1_000_000 };
        var series = await Enrolled.In(Enrolled.Peers("a", "b", "c") with { Trust = Trust.Hosted, Schedule = schedule }, tenant);
        var inputs = "1a 1b 1c 2a 2b 2c 4a 4b 4c 5a 6a 6b 6c".Split(' ')
            .Select(one => new MemberInput { Number = one[0] - '0', Agent = one[1..], Values = Gathering.Load(one[0] - '0') });
        await series.Organiser.SubmitSeriesInputsAsync(series.Id, [.. inputs], close: true);

        await using var organiser = await chromium.Visitor();
        await organiser.SignIn(tenant, $"#/series/{series.Id}");
        await organiser.Sees("4 periods with a result. 1 without one, in red. 1 with no session");

        Assert.Matches("^M[^ML]+L[^ML]+M[^ML]+M[^ML]+$", await organiser.Page.Locator(".plot .line").GetAttributeAsync("d"));
        await organiser.Page.GetByLabel("Figure").SelectOptionAsync("load: sum");
        await organiser.Page.Locator(".plot").PressAsync("Home");
        await organiser.Sees(": 3, from 3 answers");
    }
}
