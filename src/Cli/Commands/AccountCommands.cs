using System.CommandLine;
using BlindMean.Cli.Output;
using BlindMean.Contracts;

namespace BlindMean.Cli.Commands;

/// <summary>What a tenant can read about itself.</summary>
internal static class AccountCommands
{
    public static Command Usage()
    {
        var command = new Command("usage", "Show what you hold, beside your quotas.") { Settings.Url };
        command.SetAction(async (parsed, cancellation) => parsed.Print(await parsed.Client().GetUsageAsync(cancellation), Show));
        return command;
    }

    public static Command Audit()
    {
        var command = new Command("audit", "Show who did what to your sessions, invitations and keys, newest first.") { Settings.Url };
        command.SetAction(async (parsed, cancellation) => parsed.PrintList(
            await parsed.Client().ListAuditAsync(cancellation).ToListAsync(cancellation),
            ["TIME", "ACTION", "TARGET", "ACTOR"],
            entry => [$"{entry.Time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC", entry.Action, entry.Target, entry.Actor]));
        return command;
    }

    private static void Show(Usage usage)
    {
        static string[] Row(string what, QuotaUse use) => [what, $"{use.Used:N0}", $"{use.Quota:N0}"];
        Terminal.Table(
        [
            ["", "USED", "QUOTA"],
            Row("Unfinished sessions", usage.ActiveSessions),
            Row("Sessions", usage.Sessions),
            Row("Series", usage.Series),
            Row("Graphs", usage.Graphs),
            Row("Stored bytes", usage.StoredBytes),
            Row("Keys", usage.Keys),
        ]);
        if (usage.KeepSeconds is { } seconds)
        {
            Terminal.Note($"A new session is erased {seconds:N0} seconds after its end, unless its spec has keepSeconds.");
        }
    }
}
