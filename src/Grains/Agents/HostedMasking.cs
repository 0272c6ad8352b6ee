using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Memory;
using BlindMean.Protocol;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Rings;

namespace BlindMean.Grains.Agents;

/// <summary>The paper's first phase, between grains. Shares and noise are stored before use, and never drawn again.</summary>
internal sealed class HostedMasking(AgentStore store) : IMasking
{
    private const int NeighboursAtOnce = 16;

    /// <summary>The neighbours' shares by link. Any that a restart loses are asked for again.</summary>
    private byte[]?[]? _received;

    /// <summary>The stored shares, apart from their record: a long input need not be read again for each neighbour.</summary>
    private byte[]? _shares;

    private Ring Ring => store.Profile.Lanes.Ring;

    private ReleasePlan Release => store.Profile.Lanes.Release;

    /// <summary>The shares are drawn with the input, so that one write stores all that this agent will ever send.</summary>
    public Contribution ContributionOf(Submission submission, AgentPlace place)
    {
        // A short input lies amid its batch's garbage, and keeping it there would break up that free space.
        var input = SessionSize.IsBulky(submission.Value.Length) ? submission.Value : [.. submission.Value];
        return Draw(place) with { Input = new InputElement(input) };
    }

    public async Task<byte[]> Exchange(int neighbour, byte[] share)
    {
        var place = store.Place is { HasEnded: false } known && _shares is not null ? known : (await Own()).Place;
        var link = place.LinkTo(neighbour);
        (_received ??= new byte[place.Neighbours.Length][])[link] = share;
        return Share.At(Ring, _shares!, link).Bytes.ToArray();
    }

    public async Task<MaskedValue> Mask(bool included, bool isFirstEpoch)
    {
        var (place, own) = await Own();

        // Masking again gives the same value, so the first attempt need not look for a stored one.
        var stored = isFirstEpoch ? null : await store.Masked.Read();
        return stored?.Value ?? await store.StoreMasked(own, await MaskWithNeighbours(place, own, included));
    }

    private Contribution Draw(AgentPlace place) => new()
    {
        Shares = Share.Draw(Ring, place.Neighbours.Length),
        Noise = Release.AddsNoise(store.Index) ? NoiseSeed.Draw() : null,
    };

    /// <summary>What is stored. An agent that never submitted draws and stores its shares now.</summary>
    private async ValueTask<(AgentPlace Place, Contribution Own)> Own()
    {
        using var locked = await store.Lock.Enter();
        var place = await store.LoadLivePlace();
        if (await store.Contribution.Read() is not { } own)
        {
            // Another activation may have erased the record at the end, since this one learned its place.
            if ((await store.Cohort.PlaceOf(store.Index, encrypted: true)).HasEnded)
            {
                throw Refusals.SessionEnded();
            }

            own = Draw(place);
            await store.Contribution.Write(own);
        }

        _shares = own.Shares;
        return (place, own);
    }

    private async Task<MaskedValue> MaskWithNeighbours(AgentPlace place, Contribution own, bool included)
    {
        var links = place.Neighbours.Length;
        var mask = new Mask(Ring);
        var received = _received ??= new byte[links][];

        // Higher neighbours first. Meanwhile the lower ones that are masking too will call, so an edge seldom costs two calls.
        var lower = ~Array.BinarySearch(place.Neighbours, store.Index);
        await store.Services.FanOut.ForEach(links - lower, NeighboursAtOnce, at => Settle(lower + at));
        await store.Services.FanOut.ForEach(lower, NeighboursAtOnce, Settle);

        var input = included ? own.Input?.Element ?? throw Refusals.InputLost(place.Name) : [];
        var masked = mask.Apply(input);
        if (Release.AddsNoise(store.Index))
        {
            // A long vector's noise takes too long to draw on the grain's own scheduler.
            var (release, joined) = (Release, store.Profile.Definition.Participants);
            await Task.Run(() => release.AddNoise(masked, own.Noise!.Value, joined));
        }

        return new MaskedValue(masked);

        async Task Settle(int link)
        {
            var sent = Share.At(Ring, own.Shares, link);
            var got = received[link] ?? await store.Agent(place.Neighbours[link]).Exchange(store.Index, sent.Bytes.ToArray());
            mask.AddReceived(new Share(got));
            mask.SubtractSent(sent);
        }
    }
}
