using System.CommandLine;
using BlindMean.Cli.Input;
using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Formats;

namespace BlindMean.Cli.Commands;

internal sealed class InvitationsCommand : Command
{
    public const string NoFingerprint =
        "These links carry no fingerprint, so participants must take the service's word for the terms. Add --spec.";

    private readonly Option<string> _spec = SpecOption("session");
    private readonly Option<string> _csv = CsvOption();

    public InvitationsCommand()
        : base("invitations", "List each participant's and helper's link. Give each link to its holder alone.")
    {
        Add(Settings.SessionId);
        Array.ForEach<Option>([_spec, _csv, Settings.Url, Settings.State], Add);
        SetAction(Run);
    }

    public static Option<string> SpecOption(string what) => new("--spec")
    {
        Description = $"The file that a sealed {what} was created from, to work out its fingerprint. Not needed where `create` ran.",
        HelpName = "file",
    };

    public static Option<string> CsvOption() => new("--csv")
    {
        Description = "Write them to a new owner-only CSV file instead.",
        HelpName = "file",
    };

    /// <param name="file">Where to write them as CSV, if not to the terminal.</param>
    public static void Write<T>(ParseResult parsed, string? file, List<T> invitations, string[] headings, Func<T, string[]> row)
    {
        if (file is null)
        {
            parsed.PrintList(invitations, Array.ConvertAll(headings, heading => heading.ToUpperInvariant()), row);
            return;
        }

        // The byte-order mark makes Excel read the names as UTF-8.
        var lines = invitations.Select(row).Prepend(headings).Select(cells => $"{CsvExport.Line(cells)}\r\n");
        UserFiles.WriteNew(file, $"\ufeff{string.Concat(lines)}");
        Terminal.Note($"Wrote {invitations.Count:N0} invitations to {file}.");
    }

    public static Task<string> FingerprintOf(string sessionId, SessionSpec spec, BlindMeanClient client, CancellationToken cancellation)
    {
        if (spec.Graph.Id is not null)
        {
            Terminal.Warning(
                "The fingerprint covers the stored graph as the service reports it. List the edges in the spec to vouch for them.");
        }

        return client.VerifyTermsAsync(sessionId, spec, cancellation);
    }

    private static string[] Row(Invitation invitation) =>
        [invitation.Agent, Terminal.Word(invitation.Role), invitation.Submitted ? "yes" : "no", invitation.Url];

    private async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (id, client) = (parsed.GetRequiredValue(Settings.SessionId), parsed.Client());
        var spec = parsed.GetValue(_spec) is { } path ? UserFiles.Spec(path) : null;
        var fingerprint = spec?.Trust == Trust.Sealed
            ? await FingerprintOf(id, spec, client, cancellation)
            : new Fingerprints(parsed).Of(id);
        if (fingerprint is null && (await client.GetSessionAsync(id, cancellation)).Trust == Trust.Sealed)
        {
            Terminal.Warning(NoFingerprint);
        }

        var invitations = await client.ListInvitationsAsync(id, fingerprint, cancellation).ToListAsync(cancellation);
        Write(parsed, parsed.GetValue(_csv), invitations, ["agent", "role", "submitted", "url"], Row);
    }
}
