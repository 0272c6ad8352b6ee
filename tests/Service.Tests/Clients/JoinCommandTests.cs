using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Clients;

public sealed class JoinCommandTests
{
    [Fact]
    public async Task Separate_processes_finish_although_one_is_killed_in_two_rounds()
    {
        using var cli = await CommandLine.ForNewTenant();
        var (id, links) = await cli.Create(Specs.Cycle("a", "b", "c", "d").With("trust", "sealed"));
        ChildProcess Join(string agent, string load) => cli.Start("join", links[agent], "--value", $"load={load}", "--json");

        // Killed with its key sent, and again with its shares sent, while d holds the round open.
        var (victim, slow) = (Join("a", "1.5"), Join("d", "8"));
        await Task.WhenAll(victim.WaitFor("2 of 4 submitted"), slow.WaitFor("2 of 4 submitted"));
        victim.Kill();
        slow.Kill();
        ChildProcess[] others = [Join("b", "2"), Join("c", "4")];
        await others[0].WaitFor("round: shares; waiting for 'a' and 'd' until");
        victim = Join("a", "1.5");
        await others[0].WaitFor("round: shares; waiting for 'd' until");
        victim.Kill();

        ChildProcess[] restarted = [Join("a", "99"), Join("d", "8")];

        foreach (var peer in restarted.Concat(others))
        {
            Assert.Equal(15.5m, (decimal)JsonNode.Parse((await peer.Exits(0)).StandardOutput)["result"]["fields"]["load"]["sum"]);
        }

        Assert.Contains("Resuming. The values from the first run stand.", restarted[0].Output);
        await cli.Run("delete", id);
        Assert.Empty(Directory.GetFiles(cli.Folder.PathOf("state"), "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task A_survey_runs_from_keygen_to_result_with_a_helper_who_leaves_and_returns()
    {
        using var cli = await CommandLine.ForNewTenant();
        var keyFile = cli.Folder.PathOf("auditor.pem");
        var keygen = await cli.Run("keygen", keyFile);
        var publicKey = keygen.StandardOutput.Trim();
        var fingerprint = await keygen.WaitFor("compare with you: ([0-9A-F ]{39})");
        Assert.Contains("[file-exists]", await cli.Fails("keygen", keyFile));
        var (id, links) = await cli.Create(Specs.Generated(4).With("trust", "sealed").With("helpers", new[] { "service", "auditor" })
            .With("publicKeys", new { auditor = publicKey })
            .WithJson("fields", """{ "pay": { "min": 0, "max": 9 }, "v": { "type": "vector", "length": 2, "min": -1, "max": 1 } }"""));
        var helper = cli.Start("helper", links["auditor"], "--key", keyFile);
        await helper.WaitFor("round: uploads");
        helper.Kill();

        var asked = cli.Start("join", links["0"], "--no-wait", "--value", "v=[-1, 0.5]");
        await asked.Type("3\n").Exits(0);
        Assert.Matches(
            @"(?s)'0', a participant.*pay: a number from 0 to 9.*Reveals.*at least 3 of the 4.*Built into the service.*pay \(a number",
            asked.Output);
        Assert.Contains($"with the key {fingerprint}, and named 'auditor'.", asked.Output);
        Assert.DoesNotContain("warning", asked.Output);
        await cli.Run("join", links["1"], "--no-wait", "--value", "pay=4", "--value", $"v=@{cli.Write("v.txt", "0\n0.25\n")}");
        Assert.Contains("[out-of-bounds]", await cli.Fails("join", links["2"], "--value", "pay=10", "v=0,0"));
        Assert.Contains("[terms-mismatch]", await cli.Fails("join", links["2"][..^43] + new string('A', 43), "--value", "pay=8", "v=0,0"));
        var unvouched = await cli.Run("join", links["2"].Split("&terms=")[0], "--no-wait", "--value", "pay=8", "v=0,0");
        Assert.Contains("warning: The invitation has no fingerprint", unvouched.Output);
        Assert.Contains("[already-submitted]", await cli.Fails("join", links["2"], "--value", "pay=1", "v=0,0"));
        await cli.Run("close", id);

        await cli.Run("helper", links["auditor"], "--key", keyFile);

        Assert.Matches(@"(?s)pay +mean +5\s.*v +sum +\[-1, 0.75\]", (await cli.Run("status", id, "--wait")).StandardOutput);
        Assert.Equal(3, (int)(await cli.Json("join", links["0"]))["result"]["count"]);
    }

    [Fact]
    public async Task Several_piped_values_must_name_their_fields()
    {
        using var cli = await CommandLine.ForNewTenant();
        var bounds = new { min = 0, max = 100 };
        var (id, links) = await cli.Create(Specs.Triangle().With("fields", new { salary = bounds, bonus = bounds }));

        var bare = cli.Start("join", links["a"], "--no-wait").Type("90\n5\n");
        await bare.Exits(1);
        Assert.Contains("Write name=value", bare.Output);

        await Task.WhenAll(links.Values.Select(link => cli.Start("join", link, "--no-wait").Type("salary=90\nbonus=5\n").Exits(0)));
        var fields = (await cli.Json("status", id, "--wait"))["result"]["fields"];
        Assert.Equal((90, 5), ((int)fields["salary"]["mean"], (int)fields["bonus"]["mean"]));
    }

    [Fact]
    public async Task Hostile_names_stay_text_on_the_terminal_and_in_a_spreadsheet()
    {
        using var cli = await CommandLine.ForNewTenant();
        const string Escape = "\e]0;owned\a\u009b2J\n[red]x[/]\u202e";
        var (id, links) = await cli.Create(Specs.Cycle("=1+1", Escape, "c").With("name", Escape)
            .With("fields", new Dictionary<string, object> { [Escape] = new { type = "choice", options = new[] { Escape, "b" } } }));
        var csv = cli.Folder.PathOf("links.csv");

        var joining = cli.Start("join", links[Escape]).Type("");
        var shown = await Task.WhenAll(
            joining.Exits(1), cli.Run("invitations", id), cli.Run("list"), cli.Run("invitations", id, "--csv", csv));

        Assert.All(shown, process => Assert.DoesNotMatch("[\e\a\u009b\u202e]", process.Output));
        Assert.All(shown[..3], process => Assert.Contains(@"\u001b]0;owned\u0007\u009b2J\u000a[red]x[/]\u202e", process.Output));
        Assert.Contains("its operator could see them", joining.Output);
        Assert.Contains("[missing-value]", joining.Output);
        Assert.StartsWith("agent,role,submitted,url\r\n'=1+1,participant,no,http", await File.ReadAllTextAsync(csv));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(csv) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Fact]
    public async Task On_another_machine_invitations_need_the_spec_for_their_fingerprint()
    {
        using var cli = await CommandLine.ForNewTenant();
        var (id, links) = await cli.Create(Specs.Triangle().With("trust", "sealed"));
        string[] elsewhere = ["invitations", id, "--state", cli.Folder.PathOf("elsewhere")];

        var without = await cli.Run(elsewhere);
        var with = await cli.Run([.. elsewhere, "--spec", cli.Folder.PathOf("spec.json")]);

        Assert.Contains("warning: These links carry no fingerprint", without.Output);
        Assert.DoesNotContain("&terms=", without.Output);
        Assert.Matches("&terms=.{43}$", links["a"]);
        Assert.Contains(links["a"], with.StandardOutput);
    }
}
