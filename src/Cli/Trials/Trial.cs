using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Cli.Trials;

/// <summary>Creates a session and plays all its agents in this process.</summary>
internal sealed class Trial(BlindMeanClient client, Uri service, SessionSpec spec, IReadOnlyList<InputRow> rows)
{
    private const int RowsPerBatch = 10_000;
    private const int RequestsAtOnce = 64;

    public static IReadOnlyList<string> Helpers { get; } = [SessionPlan.ServiceHelper, "blindmean run"];

    /// <summary>The service may know itself by a public address that this machine cannot reach.</summary>
    public static string Reachable(Uri service, string url) => $"{service.AbsoluteUri.TrimEnd('/')}/join{new Uri(url).Fragment}";

    public async Task<Session> Run(CancellationToken cancellation)
    {
        var session = await client.CreateSessionAsync(spec, cancellationToken: cancellation);
        Terminal.Note($"Created the session {session.Id}.");
        if (session.Privacy.Noise is { } noise)
        {
            MarginsView.Show(noise, session.Fields, session.Progress.Agents, Console.Error);
        }

        return await Meter.Watch(Play(session, cancellation), look => client.GetSessionAsync(session.Id, look));
    }

    private async Task<Session> Play(Session session, CancellationToken cancellation)
    {
        await (Form.Of(spec).IsSealed ? PlaySealed(session.Id, cancellation) : PlayHosted(session, cancellation));
        return await client.WaitForResultAsync(session.Id, cancellation);
    }

    private async Task PlayHosted(Session session, CancellationToken cancellation)
    {
        foreach (var batch in rows.Select(row => new AgentInput { Agent = row.Agent, Values = row.Values }).Chunk(RowsPerBatch))
        {
            await client.SubmitInputsAsync(session.Id, batch, cancellation);
        }

        if (rows.Count < session.Progress.Agents)
        {
            await client.CloseSessionAsync(session.Id, cancellation);
        }
    }

    private async Task PlaySealed(string sessionId, CancellationToken cancellation)
    {
        var fingerprint = await client.VerifyTermsAsync(sessionId, spec, cancellation);
        var invitations = await client.ListInvitationsAsync(sessionId, fingerprint, cancellation).ToListAsync(cancellation);
        var values = rows.ToDictionary(row => row.Agent, row => row.Values);
        var agents = new AgentClient(SecretStore.InMemory());

        // Peers wait for each other, so all must be under way at once. Participants wait for the helper, which goes first.
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Form.Of(spec).NeedsParticipantsAfterClose ? invitations.Count : RequestsAtOnce,
            CancellationToken = cancellation,
        };
        await Parallel.ForEachAsync(invitations.OrderByDescending(invitation => invitation.Role), options, async (invitation, stop) =>
        {
            var seat = await agents.OpenAsync(Reachable(service, invitation.Url), cancellationToken: stop);
            await (seat.Role == Role.Helper ? seat.HelpAsync(cancellationToken: stop) : (Task)seat.SubmitAsync(values[seat.Agent], stop));
        });
    }
}
