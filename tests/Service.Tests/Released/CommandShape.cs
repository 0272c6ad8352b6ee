using System.CommandLine;
using System.CommandLine.Completions;

namespace BlindMean.Service.Tests.Released;

/// <summary>All of a command that a script depends on.</summary>
/// <param name="Names">Its name, and then its aliases.</param>
/// <param name="Flags">Its own, and those that it inherits.</param>
internal sealed record CommandShape(string[] Names, ValueShape[] Arguments, ValueShape[] Flags, CommandShape[] Commands)
{
    public static CommandShape Of(Command command) => Of(command, []);

    /// <summary>Each way in which a command line that this shape accepts could be refused by a later one.</summary>
    public IEnumerable<string> BrokenBy(CommandShape later, string place) =>
        ArgumentsBrokenBy(later, place).Concat(FlagsBrokenBy(later, place)).Concat(CommandsBrokenBy(later, place));

    private static CommandShape Of(Command command, Option[] inherited)
    {
        Option[] flags = [.. inherited, .. command.Options];
        return new CommandShape(
            [command.Name, .. command.Aliases],
            [.. command.Arguments.Select(ValueShape.Of)],
            [.. flags.Select(ValueShape.Of)],
            [.. command.Subcommands.Select(subcommand => Of(subcommand, [.. flags.Where(flag => flag.Recursive)]))]);
    }

    /// <summary>Arguments go by position, so their names may change.</summary>
    private IEnumerable<string> ArgumentsBrokenBy(CommandShape later, string place) =>
    [
        .. Arguments.Zip(later.Arguments).SelectMany(pair => pair.First.BrokenBy(pair.Second, $"{place} <{pair.First.Names[0]}>")),
        .. Arguments.Skip(later.Arguments.Length).Select(gone => $"{place} <{gone.Names[0]}>: removed"),
        .. later.Arguments.Skip(Arguments.Length).Where(added => added.Required)
            .Select(added => $"{place} <{added.Names[0]}>: now required"),
    ];

    private IEnumerable<string> FlagsBrokenBy(CommandShape later, string place) =>
    [
        .. from flag in Flags
           from name in flag.Names
           let kept = later.Flags.FirstOrDefault(candidate => candidate.Names.Contains(name))
           from fault in kept is null ? [$"{place} {name}: removed"] : flag.BrokenBy(kept, $"{place} {name}")
           select fault,
        .. later.Flags.Where(added => added.Required && !Flags.Any(flag => flag.Names.Intersect(added.Names).Any()))
            .Select(added => $"{place} {added.Names[0]}: now required"),
    ];

    private IEnumerable<string> CommandsBrokenBy(CommandShape later, string place) =>
        from command in Commands
        from name in command.Names
        let kept = later.Commands.FirstOrDefault(candidate => candidate.Names.Contains(name))
        from fault in kept is null ? [$"{place} {name}: removed"] : command.BrokenBy(kept, $"{place} {name}")
        select fault;
}

/// <summary>An argument or a flag.</summary>
/// <param name="Least">The fewest values that it takes.</param>
/// <param name="Most">The most values that follow it in a row.</param>
/// <param name="Repeats">Whether a flag may be given again with another value.</param>
/// <param name="Choices">The values that it offers. Empty if it takes any of its type.</param>
internal sealed record ValueShape(string[] Names, string Type, bool Required, int Least, int Most, bool Repeats, string[] Choices)
{
    public static ValueShape Of(Argument argument) => new(
        [argument.Name],
        NameOf(argument.ValueType),
        argument.Arity.MinimumNumberOfValues > 0 && !argument.HasDefaultValue,
        argument.Arity.MinimumNumberOfValues,
        argument.Arity.MaximumNumberOfValues,
        Repeats: false,
        ChoicesOf(argument));

    public static ValueShape Of(Option flag) => new(
        [flag.Name, .. flag.Aliases],
        NameOf(flag.ValueType),
        flag.Required,
        flag.Arity.MinimumNumberOfValues,
        flag.AllowMultipleArgumentsPerToken ? flag.Arity.MaximumNumberOfValues : Math.Min(1, flag.Arity.MaximumNumberOfValues),
        flag.Arity.MaximumNumberOfValues > 1,
        ChoicesOf(flag));

    public IEnumerable<string> BrokenBy(ValueShape later, string place)
    {
        (bool Broken, string How)[] checks =
        [
            (later.Required && !Required, "now required"),
            (later.Least > Least, "needs more values"),
            (later.Most < Most || (Repeats && !later.Repeats), "takes fewer values"),
            (later.Type != Type && later.Type != nameof(String), "takes another type"),
            (later.Choices.Length > 0 && (Choices.Length == 0 || Choices.Except(later.Choices).Any()), "has fewer choices"),
        ];
        return checks.Where(check => check.Broken).Select(check => $"{place}: {check.How}");
    }

    private static string NameOf(Type type) => (type.GetElementType() ?? Nullable.GetUnderlyingType(type) ?? type).Name;

    private static string[] ChoicesOf(Symbol symbol) => [.. symbol.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label)];
}
