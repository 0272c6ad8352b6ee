using System.CommandLine;
using BlindMean.Cli.Input;
using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;

namespace BlindMean.Cli.Commands;

internal static class HelperCommands
{
    public static Command Helper()
    {
        var follow = new Option<bool>("--follow") { Description = "With a member's link: serve each session of the series as it comes." };
        var command = new Command("helper", "Play a helper: publish a key now, and answer once after the close. Run it again to resume.")
        {
            SeatFlags.Url, follow, SeatFlags.Number, SeatFlags.Key, Settings.State,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(follow) is { Implicit: false } && result.GetResult(SeatFlags.Number) is not null)
            {
                result.AddError("--follow serves every session. Leave out --number.");
            }
        });
        command.SetAction(async (parsed, cancellation) =>
        {
            if (parsed.GetValue(follow))
            {
                await Following.Help(parsed, cancellation);
                return;
            }

            var seat = await parsed.OpenSeat(Role.Helper, cancellation);
            var helping = seat.HelpAsync(() => Terminal.Note("This helper has answered. You can leave now."), cancellation);
            parsed.Print(await Meter.Watch(helping, seat.GetSessionAsync), SessionView.Show);
        });
        return command;
    }

    public static Command Keygen()
    {
        var file = new Argument<string>("file")
        {
            Description = "Where to write the private key.",
            DefaultValueFactory = _ => "blindmean-key.pem",
        };
        var command = new Command("keygen", "Make a long-term key, and print the public half for an organiser to pin.") { file };
        command.SetAction(parsed =>
        {
            var (key, path) = (PinnedKey.Generate(), parsed.GetRequiredValue(file));
            UserFiles.WriteNew(path, $"{key.ToPem()}\n");
            parsed.Print(new KeyUpload { PublicKey = key.PublicKey }, half => Terminal.Line(half.PublicKey));
            Terminal.Note(
                $"The private key is in {path}. The organiser puts the public key in the spec's publicKeys; you add --key {path}.");
            Terminal.Note($"Its fingerprint, which participants see and can compare with you: {HelperTrust.Fingerprint(key.PublicKey)}");
        });
        return command;
    }
}
