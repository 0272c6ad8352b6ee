using System.CommandLine;
using BlindMean.Cli.Input;
using BlindMean.Cli.Output;
using BlindMean.Contracts;
using BlindMean.Formats;

namespace BlindMean.Cli.Commands;

/// <summary>The organiser's calls for a series.</summary>
internal static class SeriesCommands
{
    public static Argument<string> Id { get; } = new("id") { Description = "The series' id." };

    public static Command Series() => new("series", "Ask the same members the same question again and again.")
    {
        Create(), Invitations(), new ReissueCommand(ofSeries: true), Next(), new LoadCommand(), Results(), List(), Delete(),
    };

    private static SeriesSpec Spec(string path) => UserFiles.Read(path, bytes => StrictJson.Read<SeriesSpec>(bytes));

    private static Command Create()
    {
        var file = new Argument<string>("spec") { Description = "A JSON file: the body of POST /v1/series." };
        var command = new Command("create", "Create a series.") { file, Settings.Url, Settings.State };
        var noise = new NoiseFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (spec, client) = (Spec(parsed.GetRequiredValue(file)), parsed.Client());
            spec = spec with { Noise = noise.From(parsed, spec.Noise) };
            var series = await client.CreateSeriesAsync(spec, cancellationToken: cancellation);
            parsed.Print(series, SeriesView.Show);
            if (spec.Trust == Trust.Sealed)
            {
                new Fingerprints(parsed).Remember(series.Id, await client.VerifySeriesTermsAsync(series.Id, spec, cancellation));
            }

            Terminal.Note($"Next: blindmean series invitations {series.Id}");
        });
        return command;
    }

    private static Command Invitations()
    {
        var (specFile, csv) = (InvitationsCommand.SpecOption("series"), InvitationsCommand.CsvOption());
        var command = new Command("invitations", "List each member's and helper's lasting link. Give each link to its holder alone.")
        {
            Id, specFile, csv, Settings.Url, Settings.State,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (id, client) = (parsed.GetRequiredValue(Id), parsed.Client());
            var fingerprint = parsed.GetValue(specFile) is { } path && Spec(path) is { Trust: Trust.Sealed } spec
                ? await client.VerifySeriesTermsAsync(id, spec, cancellation)
                : new Fingerprints(parsed).Of(id);
            if (fingerprint is null && (await client.GetSeriesAsync(id, cancellation)).Trust == Trust.Sealed)
            {
                Terminal.Warning(InvitationsCommand.NoFingerprint);
            }

            var members = await client.ListSeriesInvitationsAsync(id, fingerprint, cancellation).ToListAsync(cancellation);
            InvitationsCommand.Write(
                parsed, parsed.GetValue(csv), members, ["agent", "role", "url"], one => [one.Agent, Terminal.Word(one.Role), one.Url]);
        });
        return command;
    }

    private static Command Next()
    {
        var command = new Command("next", "Open the next session of a series that has no schedule.") { Id, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
        {
            var session = await parsed.Client().OpenNextSessionAsync(parsed.GetRequiredValue(Id), cancellationToken: cancellation);
            parsed.Print(session, SessionView.Show);
            Terminal.Note($"Session {session.Series?.Number} is open. The members answer with the links that they have.");
        });
        return command;
    }

    private static Command Results()
    {
        var from = TimeFlags.Instant("--from", "Only sessions that start then or later.");
        var to = TimeFlags.Instant("--to", "Only sessions that start before then.");
        var command = new Command("results", "Show a row for each session, oldest first.") { Id, SeriesView.Csv, from, to, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (id, client) = (parsed.GetRequiredValue(Id), parsed.Client());
            if (parsed.GetValue(SeriesView.Csv))
            {
                SeriesView.ShowCsv(await client.GetSeriesCsvAsync(id, parsed.GetValue(from), parsed.GetValue(to), cancellation));
                return;
            }

            var series = await client.GetSeriesAsync(id, cancellation);
            var rows = await client.ListSeriesResultsAsync(id, parsed.GetValue(from), parsed.GetValue(to), cancellation)
                .ToListAsync(cancellation);
            parsed.Print(new Page<SeriesResult>(rows, Next: null), _ => SeriesView.ShowResults(series.Fields, rows));
            SeriesView.NoteSpent(series);
        });
        return command;
    }

    private static Command List()
    {
        var command = new Command("list", "List your series, newest first.") { Settings.Url };
        command.SetAction(async (parsed, cancellation) => parsed.PrintList(
            await parsed.Client().ListSeriesAsync(cancellation).ToListAsync(cancellation),
            ["ID", "MEMBERS", "SESSIONS", "CREATED", "NAME"],
            series => [series.Id, $"{series.Agents:N0}", $"{series.Opened:N0}", Terminal.Time(series.CreatedAt), series.Name ?? ""]));
        return command;
    }

    private static Command Delete()
    {
        var command = new Command("delete", "Erase a series, with its sessions and its results.") { Id, Settings.Url, Settings.State };
        command.SetAction(async (parsed, cancellation) =>
        {
            var id = parsed.GetRequiredValue(Id);
            await parsed.Client().DeleteSeriesAsync(id, cancellation);
            new Fingerprints(parsed).Forget(id);
            Terminal.Note($"Deleted {id}.");
        });
        return command;
    }
}
