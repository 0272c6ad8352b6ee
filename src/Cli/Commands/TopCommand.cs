using System.CommandLine;
using System.CommandLine.Help;

namespace BlindMean.Cli.Commands;

internal static class TopCommand
{
    /// <summary>Not a <see cref="RootCommand"/>, which would take its name from the assembly.</summary>
    public static Command Create() => new("blindmean", "Exact averages of numbers that nobody wants to show.")
    {
        new HelpOption(),
        new VersionOption(),
        Settings.Json,
        new RunCommand(),
        new GraphCommand(),
        SessionCommands.Create(),
        new InvitationsCommand(),
        new ReissueCommand(ofSeries: false),
        SessionCommands.Status(),
        SessionCommands.Deadline(),
        SessionCommands.Close(),
        SessionCommands.Delete(),
        new ListCommand(),
        SeriesCommands.Series(),
        WebhookCommands.Webhook(),
        new JoinCommand(),
        HelperCommands.Helper(),
        HelperCommands.Keygen(),
        AccountCommands.Usage(),
        AccountCommands.Audit(),
        TenantCommands.Tenant(),
    };
}
