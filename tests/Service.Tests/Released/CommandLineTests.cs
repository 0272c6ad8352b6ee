using System.CommandLine;

namespace BlindMean.Service.Tests.Released;

public sealed class CommandLineTests
{
    private static readonly Dictionary<string, Action<Command>> Breaks = new()
    {
        ["tool join: removed"] = join => ((Command)join.Parents.Single()).Subcommands.Clear(),
        ["tool j: removed"] = join => join.Aliases.Clear(),
        ["tool join --json: removed"] = join => ((Command)join.Parents.Single()).Options[0].Recursive = false,
        ["tool join <url>: removed"] = join => join.Arguments.Clear(),
        ["tool join <url>: takes fewer values"] = join => join.Arguments[0].Arity = ArgumentArity.ExactlyOne,
        ["tool join <name>: now required"] = join => join.Add(new Argument<string>("name")),
        ["tool join --value: removed"] = join => join.Options.Remove(Flag(join, "--value")),
        ["tool join --value: now required"] = join => Flag(join, "--value").Required = true,
        ["tool join --value: takes fewer values"] = join => Flag(join, "--value").AllowMultipleArgumentsPerToken = false,
        ["tool join --value: has fewer choices"] = join => ((Option<string[]>)Flag(join, "--value")).AcceptOnlyFromAmong("a"),
        ["tool join --tag: takes fewer values"] = join => Flag(join, "--tag").Arity = ArgumentArity.ExactlyOne,
        ["tool join -y: removed"] = join => Flag(join, "--yes").Aliases.Clear(),
        ["tool join --yes: needs more values"] = join => Flag(join, "--yes").Arity = ArgumentArity.ExactlyOne,
        ["tool join --trust: has fewer choices"] = join => ((Option<string>)Flag(join, "--trust")).AcceptOnlyFromAmong("hosted"),
        ["tool join --tag: takes another type"] = join => join.Options[0] = new Option<int[]>("--tag"),
        ["tool join --key: now required"] = join => join.Add(new Option<string>("--key") { Required = true }),
    };

    public static TheoryData<string> BreakNames => [.. Breaks.Keys];

    [Fact]
    public void Todays_tool_accepts_every_released_command_line()
    {
        var released = Snapshots.ReleasedCommandLine();
        Assert.NotEmpty(released.Commands);
        Assert.Empty(released.BrokenBy(Snapshots.TodaysCommandLine(), "blindmean"));
    }

    [Theory, MemberData(nameof(BreakNames))]
    public void A_break_is_caught_and_named(string expected) => Assert.Contains(expected, BrokenBy(Breaks[expected]));

    [Fact]
    public void An_addition_is_not_a_break() => Assert.Empty(BrokenBy(join =>
    {
        join.Add(new Option<int>("--number"));
        join.Add(new Argument<string>("name") { Arity = ArgumentArity.ZeroOrOne });
        join.Aliases.Add("enter");
        ((Option<string>)Flag(join, "--trust")).AcceptOnlyFromAmong("hosted", "sealed", "other");
    }));

    private static IEnumerable<string> BrokenBy(Action<Command> change)
    {
        var join = new Command("join")
        {
            new Argument<string[]>("url") { Arity = ArgumentArity.OneOrMore },
            new Option<string[]>("--tag"),
            new Option<string[]>("--value") { AllowMultipleArgumentsPerToken = true },
            new Option<bool>("--yes", "-y"),
            new Option<string>("--trust").AcceptOnlyFromAmong("hosted", "sealed"),
        };
        join.Aliases.Add("j");
        var tool = new Command("tool") { new Option<bool>("--json") { Recursive = true }, join };
        var released = CommandShape.Of(tool);
        change(join);
        return released.BrokenBy(CommandShape.Of(tool), "tool");
    }

    private static Option Flag(Command command, string name) => command.Options.Single(flag => flag.Name == name);
}
