using System.CommandLine;
using BlindMean.Cli.Output;
using BlindMean.Contracts;

namespace BlindMean.Cli.Commands;

internal static class WebhookCommands
{
    private static readonly Argument<string> Id = new("id") { Description = "The webhook's id." };

    public static Command Webhook() =>
        new("webhook", "Have a URL told when a session ends or needs its helper.") { Create(), List(), Status(), Delete() };

    private static Command Create()
    {
        var target = new Argument<string>("target") { Description = "The URL that receives the events." };
        var events = new Option<string[]>("--event")
        {
            Description = $"{WebhookEvents.SessionCompleted}, {WebhookEvents.SessionFailed} or {WebhookEvents.SessionNeedsHelper}. "
                + "Repeat it for several. Default: all.",
            HelpName = "type",
        };
        var command = new Command("create", "Create a webhook, and print its secret this once.") { target, events, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
        {
            var chosen = parsed.GetValue(events) is { Length: > 0 } given ? given : null;
            var spec = new WebhookSpec { Url = parsed.GetRequiredValue(target), Events = chosen };
            parsed.Print(await parsed.Client().CreateWebhookAsync(spec, cancellationToken: cancellation), Show);
        });
        return command;
    }

    private static Command List()
    {
        var command = new Command("list", "List the webhooks.") { Settings.Url };
        command.SetAction(async (parsed, cancellation) => parsed.PrintList(
            await parsed.Client().ListWebhooksAsync(cancellation).ToListAsync(cancellation),
            ["ID", "LAST ATTEMPT", "PENDING", "DROPPED", "URL"],
            one => [one.Id, one.LastAttempt?.Outcome ?? "none", $"{one.Pending:N0}", $"{one.Dropped:N0}", one.Url]));
        return command;
    }

    private static Command Status()
    {
        var command = new Command("status", "Show how a webhook's latest attempt went.") { Id, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
            parsed.Print(await parsed.Client().GetWebhookAsync(parsed.GetRequiredValue(Id), cancellation), Show));
        return command;
    }

    private static Command Delete()
    {
        var command = new Command("delete", "Delete a webhook, with the events that wait for it.") { Id, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
        {
            await parsed.Client().DeleteWebhookAsync(parsed.GetRequiredValue(Id), cancellation);
            Terminal.Note("Deleted.");
        });
        return command;
    }

    private static void Show(Webhook webhook)
    {
        List<string[]> rows = [["Webhook", webhook.Id], ["URL", webhook.Url], ["Events", string.Join(", ", webhook.Events)]];
        if (webhook.Secret is { } secret)
        {
            rows.Add(["Secret", secret]);
        }

        if (webhook.LastAttempt is { } last)
        {
            rows.AddRange(Terminal.Section(
                "Last attempt", [$"{last.Outcome}: {last.Detail}", $"{last.Event} of {last.Session}, at {Terminal.Time(last.Time)}"]));
        }

        if (webhook.NextAttemptAt is { } next)
        {
            rows.Add(["Pending", $"{webhook.Pending:N0}, the next at {Terminal.Time(next)}"]);
        }

        if (webhook.Dropped > 0)
        {
            rows.Add(["Dropped", $"{webhook.Dropped:N0}"]);
        }

        Terminal.Table(rows);
    }
}
