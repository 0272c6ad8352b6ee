using BlindMean.Client.Agents;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Client.Forms;

/// <summary>A peer's four rounds in a session that recovers from dropouts: key, shares, masked value, pieces.</summary>
internal sealed class RecoveryDevice(Agreement agreement) : PeerDevice(agreement)
{
    private readonly SharedFetch<CheckedSurvivors> _survivors = new();

    protected override async Task PlayAfterClose(
        AgentContext agent, CheckedRoster roster, SealedKey key, Start start, CancellationToken cancellation)
    {
        try
        {
            await Play(agent, roster, key, start, cancellation).ConfigureAwait(false);
        }
        catch (ProblemException error) when (error.Code == FaultCode.WrongRound && agent.Saved.Answer is not null)
        {
            // The session has completed with this peer's masked value and without its pieces. A dropout gets left-out instead.
        }
    }

    /// <summary>
    /// A resumed peer masks again, and must get the saved value. That shows the same neighbours' shares came both
    /// times.
    /// </summary>
    private async Task Play(AgentContext agent, CheckedRoster roster, SealedKey key, Start start, CancellationToken cancellation)
    {
        var routes = agent.Routes;
        var neighbours = roster.NeighboursOf(agent.Index).Length;
        var keys = (await routes.GetKeys(cancellation).ConfigureAwait(false)).Keys;
        var draw = agent.Saved.Commit(start, new Draw(roster.Digest, keys, RecoveryExchange.Draw(roster.Agreement, neighbours)));
        using var exchange = new RecoveryExchange(roster, agent.Index, key, keys, draw.Shares);
        await routes.PutShares(exchange.EncryptShares(), cancellation).ConfigureAwait(false);

        var incoming = await FetchShares(agent, neighbours, cancellation).ConfigureAwait(false);
        var masked = exchange.MaskInput(start.Payload!, incoming);
        agent.Saved.Commit(start, new Answer(roster.Digest, masked));
        await routes.PutMasked(masked, cancellation).ConfigureAwait(false);

        var survivors = await _survivors.Get(FetchSurvivors, cancellation).ConfigureAwait(false);
        if (!survivors.Has(agent.Index))
        {
            throw Refusals.LeftOut();
        }

        var pieces = exchange.Release(survivors);
        agent.Saved.Commit(start, new SurvivorsSeen(survivors.Digest));
        await routes.PutPieces(pieces, cancellation).ConfigureAwait(false);

        async Task<CheckedSurvivors> FetchSurvivors() => new(roster, await routes.GetSurvivors(cancellation).ConfigureAwait(false));
    }
}
