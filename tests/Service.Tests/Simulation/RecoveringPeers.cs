using System.Collections.Concurrent;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Service.Tests.Simulation;

/// <summary>The rounds after the close in a session with dropouts, and the clock that gives up on them.</summary>
internal sealed class RecoveringPeers(World world, Callers callers, CancellationToken givenUp)
{
    private readonly ConcurrentDictionary<(int Peer, RoundName Round), bool> _acknowledged = [];

    public async Task Play(int peer, byte[] input, CheckedRoster roster, RecoveryExchange exchange)
    {
        var agent = callers.Agent(peer);
        byte[][] shares = [.. exchange.EncryptShares().Shares];
        if (!await Send(peer, RoundName.Shares, () => agent.PutShares(shares)))
        {
            return;
        }

        await callers.Await(RoundName.Masked);
        var incoming = await callers.Retry(() => agent.CollectShares(-1, 100));
        var masked = exchange.MaskInput(input, incoming.Items);
        if (await Send(peer, RoundName.Masked, () => agent.PutMasked(masked)))
        {
            var survivors = new CheckedSurvivors(roster, await callers.Await(RoundName.Recovery));
            byte[][] pieces = [.. exchange.Release(survivors).Shares];
            await Send(peer, RoundName.Recovery, () => agent.PutPieces(pieces));
        }
    }

    /// <summary>Moves the date past a round's deadline once everyone but its dropouts has been acknowledged.</summary>
    public async Task TimeOutTheDropouts()
    {
        RoundName? timedOut = null;
        while (world.Schedule.Dropouts.Count > 0 && StoredStatus() is { HasEnded: false, IsComputing: false } status)
        {
            if (status is { Roster: { } roster, Round: { } round } && round != timedOut
                && roster.Members.Any(peer => Misses(peer, round))
                && roster.Members.All(peer => Misses(peer, round) || _acknowledged.ContainsKey((peer, round))))
            {
                world.Shift += TimeSpan.FromSeconds(world.Schedule.Spec.RoundTimeoutSeconds.Value);
                timedOut = round;
            }

            await Task.Delay(10, givenUp);
        }
    }

    private SessionStatus StoredStatus() =>
        world.Records.Read($"{world.Session}/session/status").Data is { } record ? SessionGrain.StatusFormat.Decode(record) : null;

    private bool Misses(int peer, RoundName round) => world.Schedule.Dropouts.TryGetValue(peer, out var missed) && missed == round;

    /// <summary>A dropout sends only after its round is over, which must change nothing.</summary>
    /// <returns>Whether the peer goes on.</returns>
    private async Task<bool> Send(int peer, RoundName round, Func<Task> put)
    {
        if (!Misses(peer, round))
        {
            await callers.Retry(put);
            return _acknowledged[(peer, round)] = true;
        }

        if (round != RoundName.Recovery)
        {
            await callers.Await(round == RoundName.Shares ? RoundName.Masked : RoundName.Recovery);
            var refusal = await Assert.ThrowsAsync<RefusedException>(() => callers.Retry(put));
            callers.Answers[peer] = refusal.Code == FaultCode.LeftOut ? false : throw refusal;
        }

        return false;
    }
}
