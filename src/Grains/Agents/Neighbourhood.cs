using System.Globalization;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Grains.Agents;

/// <summary>Fetches for a device what its neighbours' mailboxes hold for it, so that keys and shares travel along edges.</summary>
internal sealed class Neighbourhood(AgentStore store)
{
    private const int EnvelopesAtOnce = 64;

    private int[]? _onRoster;

    public async Task<int[]> Neighbours()
    {
        if (_onRoster is not null)
        {
            return _onRoster;
        }

        var place = await store.ReadPlace();
        if (!store.Profile.Form.FitsGraphToRoster
            || (await store.Session.ReadRound()).RosterAtClose is not { } roster
            || !roster.Has(store.Index))
        {
            return place.Neighbours;
        }

        return _onRoster = store.Profile.GraphOn(roster).NeighboursOf(store.Index);
    }

    public async Task<AgentKey[]> CollectKeys()
    {
        var neighbours = await Neighbours();
        var envelopes = await CollectFrom(neighbours);
        return [.. neighbours.Zip(envelopes, (neighbour, envelope) => new AgentKey(neighbour, PublicKeys.Format(envelope.PublicKey)))];
    }

    /// <summary>The list is the same in every later round, so a helper that starts again writes the same review.</summary>
    public async Task<Page<IncomingShare>> CollectShares(int after, int limit)
    {
        var neighbours = await Neighbours();
        var view = await store.Session.ReadRound();
        var roster = view.Sharers ?? view.RosterAtClose ?? throw Refusals.NotReady();
        int[] senders = [.. neighbours.Where(sender => sender > after && roster.Has(sender)).Take(limit + 1)];
        var page = senders[..Math.Min(limit, senders.Length)];
        var envelopes = await CollectFrom(page);
        var shares = page.Zip(envelopes, (from, sent) =>
            new IncomingShare(from, PublicKeys.Format(sent.PublicKey), store.Profile.Form.ForRecipient(sent.Share)));
        return new Page<IncomingShare>(
            [.. shares], senders.Length > limit ? page[^1].ToString(CultureInfo.InvariantCulture) : null);
    }

    private Task<Envelope[]> CollectFrom(int[] senders) =>
        store.Services.FanOut.Map(senders.Length, EnvelopesAtOnce, at => store.Agent(senders[at]).EnvelopeFor(store.Index));
}
