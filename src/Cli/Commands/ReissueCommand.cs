using System.CommandLine;
using BlindMean.Cli.Input;
using BlindMean.Cli.Output;
using BlindMean.Contracts;

namespace BlindMean.Cli.Commands;

/// <summary>Replaces a leaked link, of a session or of a series.</summary>
internal sealed class ReissueCommand : Command
{
    private readonly bool _ofSeries;
    private readonly Argument<string> _id;
    private readonly Argument<string?> _agent = new("agent") { Description = "Whose link to replace.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _all = new("--all") { Description = "Replace everyone's link." };

    public ReissueCommand(bool ofSeries)
        : base("reissue", "Replace a leaked link. The old one stops working, and what it has sent stands.")
    {
        _ofSeries = ofSeries;
        _id = new Argument<string>("id") { Description = ofSeries ? "The series' id." : "The session's id." };
        Array.ForEach<Argument>([_id, _agent], Add);
        Array.ForEach<Option>([_all, Settings.Url, Settings.State], Add);
        Validators.Add(result =>
        {
            if (result.GetValue(_agent) is null != result.GetValue(_all))
            {
                result.AddError("Name one agent, or give --all.");
            }
        });
        SetAction((parsed, cancellation) => parsed.GetValue(_all) ? ReissueAll(parsed, cancellation) : ReissueOne(parsed, cancellation));
    }

    private string Invitations(string id) => $"blindmean {(_ofSeries ? "series " : "")}invitations {id}";

    private async Task ReissueAll(ParseResult parsed, CancellationToken cancellation)
    {
        var (id, client) = (parsed.GetRequiredValue(_id), parsed.Client());
        await (_ofSeries ? client.ReissueAllSeriesInvitationsAsync(id, cancellation) : client.ReissueAllInvitationsAsync(id, cancellation));
        Terminal.Note($"Every old link has stopped working. Next: {Invitations(id)}");
    }

    private async Task ReissueOne(ParseResult parsed, CancellationToken cancellation)
    {
        var (id, agent, client) = (parsed.GetRequiredValue(_id), parsed.GetValue(_agent)!, parsed.Client());
        var fingerprint = new Fingerprints(parsed).Of(id);
        var trust = _ofSeries
            ? (await client.GetSeriesAsync(id, cancellation)).Trust
            : (await client.GetSessionAsync(id, cancellation)).Trust;
        if (_ofSeries)
        {
            parsed.Print(await client.ReissueSeriesInvitationAsync(id, agent, fingerprint, cancellation), made => Terminal.Line(made.Url));
        }
        else
        {
            parsed.Print(await client.ReissueInvitationAsync(id, agent, fingerprint, cancellation), made => Terminal.Line(made.Url));
        }

        if (trust == Trust.Sealed && fingerprint is null)
        {
            Terminal.Warning($"This link carries no fingerprint. For one that does: {Invitations(id)} --spec FILE");
        }
    }
}
