using System.CommandLine;
using BlindMean.Protocol;

namespace BlindMean.Cli.Output;

/// <summary>For someone who has installed the command and nothing else.</summary>
internal static class ServiceHint
{
    private const string Text = """

        If no service runs on this machine, run this in a checkout of BlindMean, and leave it running:

          dotnet pack src/Api --output artifacts
          dotnet tool install --global BlindMean.Server --source artifacts
          blindmean-server --demo

        It prints a tenant key. Set BLINDMEAN_KEY to that key, and run this command again.
        To use a service elsewhere, set BLINDMEAN_URL too, and ask its operator for a key.
        """;

    public static void ShowIfNeeded(ParseResult parsed, string code)
    {
        // A command that takes no --url got its address from an invitation, which a new service would not honour.
        var takesUrl = parsed.CommandResult.Command.Options.Contains(Settings.Url);
        if (takesUrl && (code == FaultCode.NoKey || code == FaultCode.Unreachable) && parsed.Service().IsLoopback)
        {
            Array.ForEach(Text.ReplaceLineEndings("\n").Split('\n'), Terminal.Note);
        }
    }
}
