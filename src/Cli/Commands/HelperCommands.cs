using System.CommandLine;
using BlindMean.Cli.Input;
using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Cli.Commands;

internal static class HelperCommands
{
    public static Command Helper()
    {
        var command = new Command("helper", "Play a helper: publish a key now, and answer once after the close. Run it again to resume.")
        {
            SeatFlags.Url, SeatFlags.Key, Settings.State,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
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
