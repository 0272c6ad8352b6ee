using System.CommandLine;
using BlindMean.Cli.Input;
using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;

namespace BlindMean.Cli.Commands;

internal sealed class ListCommand : Command
{
    private readonly Option<SessionState?> _state = new("--in-state") { Description = "Only sessions in this state." };
    private readonly Option<string> _name = new("--name") { Description = "Only those whose name holds this text.", HelpName = "text" };
    private readonly Option<DateTimeOffset?> _after = TimeFlags.Instant("--created-after", "Only those created after this time.");
    private readonly Option<DateTimeOffset?> _before = TimeFlags.Instant("--created-before", "Only those created before this time.");
    private readonly Option<string> _series = new("--series") { Description = "Only those of this series.", HelpName = "id" };

    public ListCommand()
        : base("list", "List your sessions, newest first.")
    {
        Array.ForEach<Option>([_state, _name, _after, _before, _series, Settings.Url], Add);
        SetAction(Run);
    }

    private static string[] Row(Session session) =>
    [
        session.Id,
        Terminal.Word(session.State),
        $"{session.Progress.Submitted:N0} of {session.Progress.Agents:N0}",
        Terminal.Time(session.CreatedAt),
        session.Name ?? "",
    ];

    private async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var filter = new SessionFilter
        {
            State = parsed.GetValue(_state),
            Name = parsed.GetValue(_name),
            CreatedAfter = parsed.GetValue(_after),
            CreatedBefore = parsed.GetValue(_before),
            Series = parsed.GetValue(_series),
        };
        var sessions = await parsed.Client().FindSessionsAsync(filter, cancellation).ToListAsync(cancellation);
        parsed.PrintList(sessions, ["ID", "STATE", "SUBMITTED", "CREATED", "NAME"], Row);
    }
}
