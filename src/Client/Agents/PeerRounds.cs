using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Client.Agents;

/// <summary>A peer's three rounds: key, shares, masked value. Every step can be repeated, so resuming starts at the top.</summary>
internal static class PeerRounds
{
    public static async Task<Receipt> Play(Part part, IReadOnlyDictionary<string, InputValue> values, CancellationToken cancellation)
    {
        if (part.View.Submitted && part.Saved.Start is null)
        {
            // Even with the same pinned key: shares drawn here would not cancel those that the neighbours already hold.
            throw new RefusedException(
                FaultCode.AlreadySubmitted,
                "invitation",
                "It has been used, and the first input stands.",
                "If that is unfinished, go on where it began.");
        }

        var (routes, agreement) = (part.Routes, part.Session.Agreement!);
        var (start, key) = part.Begin(() => part.Encode(values));
        using (key)
        {
            await routes.PutKey(key.PublicKey, start.Attempt, cancellation).ConfigureAwait(false);
            var roster = await part.Session.Roster.Get(
                async () => new CheckedRoster(agreement, await routes.GetRoster(cancellation).ConfigureAwait(false)),
                cancellation).ConfigureAwait(false);

            var masked = part.Saved.Answer?.Value ?? await Exchange(part, roster, key, start, cancellation).ConfigureAwait(false);
            part.Saved.Commit(start, new Answer(roster.Digest, masked));
            await routes.PutMasked(masked, cancellation).ConfigureAwait(false);
            return new Receipt(part.View.Agent, start.Rounded);
        }
    }

    private static async Task<byte[]> Exchange(Part part, CheckedRoster roster, SealedKey key, Start start, CancellationToken cancellation)
    {
        var routes = part.Routes;
        var neighbours = roster.NeighboursOf(part.Index).Length;
        var keys = (await routes.GetKeys(cancellation).ConfigureAwait(false)).Keys;
        var draw = part.Saved.Commit(start, new Draw(roster.Digest, keys, Share.Draw(part.Session.Lanes.Ring, neighbours)));
        using var exchange = new PeerExchange(roster, part.Index, key, keys, draw.Shares);
        await routes.PutShares(exchange.EncryptShares(), cancellation).ConfigureAwait(false);

        List<IncomingShare>? incoming = null;
        await part.Session.SharesAreReady.Get(async () => (incoming = await Fetch().ConfigureAwait(false)) is not null, cancellation)
            .ConfigureAwait(false);
        incoming ??= await Fetch().ConfigureAwait(false);
        return exchange.MaskInput(start.Payload!, incoming);

        // One more than expected is enough for the exchange to refuse the list.
        ValueTask<List<IncomingShare>> Fetch() => routes.GetShares(cancellation).Take(neighbours + 1).ToListAsync(cancellation);
    }
}
