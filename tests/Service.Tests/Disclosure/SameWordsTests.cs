using BlindMean.Contracts;
using BlindMean.Service.Tests.Clients;
using static BlindMean.Service.Tests.Clients.Gathering;

namespace BlindMean.Service.Tests.Disclosure;

/// <summary>The service, a seat and the command line say the same of a session.</summary>
public sealed class SameWordsTests
{
    private static readonly string[] Agents = ["a", "b", "c", "d"];

    private static readonly Dictionary<string, FieldSpec> Fields = new()
    {
        ["load"] = new() { Min = 0, Max = 99, WeightBy = "w", WeightedOnly = true, GroupBy = "team" },
        ["w"] = new() { Min = 1, Max = 9, Statistics = [Statistic.Variance] },
        ["team"] = new() { Type = FieldType.Choice, Options = ["x", "y"] },
    };

    public static TheoryData<SessionSpec> Forms => [Hosted(Agents), Peers(Agents), ThroughHelpers(Agents)];

    [Theory, MemberData(nameof(Forms), DisableDiscoveryEnumeration = true)]
    public async Task A_seat_works_out_what_the_service_reports_and_takes_part(SessionSpec form)
    {
        var session = await Of(form with { Fields = Fields, MinGroup = 4 });
        var privacy = (await session.Organiser.GetSessionAsync(session.Id)).Privacy;
        var seats = await Task.WhenAll(Agents.Select(agent => session.Device.OpenAsync(session.Links[agent])));

        Assert.Equal("few-inputs", Assert.Single(privacy.Risks).Code);
        Assert.Equal(privacy.Risks, seats[0].Risks);
        Assert.Equal(privacy.Reveals, seats[0].Reveals);
        Assert.Contains("fewer than 4", privacy.Reveals[^1]);
        Assert.Equal(privacy.Summary.Split("From the published")[1], seats[0].PrivacySummary.Split("From the published")[1]);
        Assert.Equal(form.Trust == Trust.Sealed ? 2 : null, seats[0].Terms?.Version);

        var helping = form.Helpers is null ? Task.CompletedTask : session.Help();
        await Task.WhenAll(seats.Select((seat, i) => seat.SubmitAsync(
            new Dictionary<string, InputValue> { ["load"] = 10m * i, ["w"] = i + 1m, ["team"] = "x" }, session.Patience)));
        await helping;
        Assert.Equal("20", (await session.Result()).Result.Fields["load"].Groups["x"].WeightedMean.ToString());
    }

    [Fact]
    public async Task Terms_with_an_unknown_member_are_refused()
    {
        var session = await Of(Peers(Agents));
        var newer = new Meddler().Rewriting("GET terms", terms => terms["fields"]["load"]["surprise"] = true);

        await Refused("unsupported-version", newer.Client().OpenAsync(session.Links["a"]));
    }

    [Fact]
    public async Task The_command_line_shows_the_risks_to_the_organiser_and_to_a_participant()
    {
        var tenant = await Stores.NewTenant();
        using var cli = new CommandLine(tenant);
        var session = await Of(ThroughHelpers(Agents) with { Fields = Fields, Helpers = ["the service", "organiser"] }, tenant);
        var privacy = (await session.Organiser.GetSessionAsync(session.Id)).Privacy;

        var status = await cli.Run("status", session.Id);
        var join = await cli.Fails("join", session.Links["a"], "--value", "load=100", "w=1", "team=x");

        Assert.All([status.Output, join], output =>
        {
            Assert.Contains($"warning: {privacy.Risks[0].Message}", output);
            Assert.Contains("the service's built-in helper is not one of them", output);
            Assert.Contains("Chosen by the organiser, with no pinned key, and named 'the service'.", output);
        });
    }
}
