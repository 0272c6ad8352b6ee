using System.CommandLine;
using BlindMean.Cli.Input;
using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Cli.Commands;

/// <summary>What <c>join</c> and <c>helper</c> share: opening an invitation and showing its terms.</summary>
internal static class SeatFlags
{
    public static Argument<string> Url { get; } = new("url") { Description = "Your invitation. Put it in quotes: it holds # and &." };

    public static Option<string> Key { get; } = new("--key")
    {
        Description = "Your key from `keygen`, if the session pins it.",
        HelpName = "file",
    };

    public static async Task<Seat> OpenSeat(this ParseResult parsed, Role role, CancellationToken cancellation)
    {
        var client = new AgentClient(SecretStore.InDirectory(parsed.StateDirectory()));
        var seat = await client.OpenAsync(parsed.GetRequiredValue(Url), UserFiles.Key(parsed.GetValue(Key)), cancellation);
        if (seat.Role != role)
        {
            throw new RefusedException(
                FaultCode.WrongRole,
                "url",
                $"This is a {Terminal.Word(seat.Role)}'s invitation.",
                $"Use `blindmean {(role == Role.Helper ? "join" : "helper")}`.");
        }

        TermsView.Show(seat, await seat.GetSessionAsync(cancellation));
        return seat;
    }
}
