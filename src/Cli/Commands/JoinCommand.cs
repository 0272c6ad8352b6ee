using System.CommandLine;
using BlindMean.Cli.Input;
using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;

namespace BlindMean.Cli.Commands;

internal sealed class JoinCommand : Command
{
    private readonly Option<string[]> _values = new("--value")
    {
        Description = "A field's value; repeat it for each. A vector is 1,2,3 or @file. Those not given are asked for.",
        HelpName = "name=value",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> _yes = new("--yes", "-y") { Description = "Send without asking first." };

    private readonly Option<bool> _noWait = new("--no-wait")
    {
        Description = "Leave when your part is done. Run `join` again to see the result.",
    };

    public JoinCommand()
        : base("join", "Take part in a session. After an interruption, run it again to resume.")
    {
        Add(SeatFlags.Url);
        Array.ForEach<Option>([_values, _yes, _noWait, SeatFlags.Number, SeatFlags.Key, Settings.State], Add);
        SetAction(Run);
    }

    private static void Acknowledge(Receipt receipt) =>
        Terminal.Note($"Your input is in.{(receipt.Rounded ? " Extra decimals were rounded, half to even." : "")} You can leave now.");

    private async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var seat = await parsed.OpenSeat(Role.Participant, cancellation);
        var given = parsed.GetValue(_values) ?? [];
        if (seat is { HasSubmitted: true, IsResuming: false } && given.Length == 0)
        {
            Terminal.Note("This invitation has been used, so there is only the result to see.");
            var outcome = parsed.GetValue(_noWait) ? seat.GetSessionAsync(cancellation) : seat.WaitForResultAsync(cancellation);
            parsed.Print(await Meter.Watch(outcome, seat.GetSessionAsync), SessionView.Show);
            return;
        }

        var values = Gather(seat, given, confirm: Terminal.IsInteractive && !parsed.GetValue(_yes));
        if (Form.Of(seat.Terms).NeedsParticipantsAfterClose)
        {
            Terminal.Note("Peers exchange shares after the close. Keep this running until your input is in, or run it again in time.");
        }

        if (parsed.GetValue(_noWait))
        {
            var receipt = await Meter.Watch(seat.SubmitAsync(values, cancellation), seat.GetSessionAsync);
            parsed.Print(receipt, Acknowledge);
        }
        else
        {
            parsed.Print(await Meter.Watch(seat.JoinAsync(values, Acknowledge, cancellation), seat.GetSessionAsync), SessionView.Show);
        }
    }

    private static IReadOnlyDictionary<string, InputValue> Gather(Seat seat, string[] given, bool confirm)
    {
        var answers = new Answers(seat.Fields);
        if (seat.IsResuming)
        {
            Terminal.Note("Resuming. The values from the first run stand.");
            return answers.Values;
        }

        Array.ForEach(given, assignment => answers.Assign(assignment, "--value"));
        answers.AskForTheRest();
        return !confirm || Terminal.Ask("Take part on these terms? It cannot be undone. [y/N] ")?.Trim().ToUpperInvariant() is "Y" or "YES"
            ? answers.Values
            : throw new RefusedException(FaultCode.Declined, "join", "Nothing was sent.", "Run it again if you change your mind.");
    }
}
