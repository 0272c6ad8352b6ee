using System.Diagnostics;
using System.Runtime.CompilerServices;
using BlindMean.Grains;
using BlindMean.Grains.Series;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Api.Invitations;

/// <summary>
/// Knows which tokens have been replaced, without a grain call for each request. A replica trusts what it has read for one lease,
/// counted from before it asked. A reissue answers one lease after its write. By then every replica must have asked again,
/// whatever the clocks say, and none had to be told.
/// </summary>
internal sealed class ReissueLeases(IGrainFactory grains)
{
    private static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(1);

    /// <summary>For clocks that run at slightly different rates, and timers that fire a little early.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMilliseconds(50);

    /// <summary>By profile, and so kept for as long as that is.</summary>
    private readonly ConditionalWeakTable<object, StrongBox<Lease?>> _leases = [];

    /// <summary>Call it after storing a reissue, and before answering.</summary>
    public static Task Outlast() => Task.Delay(LeaseTime + Margin);

    /// <summary>Null if the session is gone.</summary>
    public Task<Reissues?> Of(SessionProfile session) => Held(session) ?? Renew(session, grains.Session(session.Id).ReadReissues);

    /// <summary>Null if the series is gone.</summary>
    public Task<Reissues?> Of(SeriesProfile series) => Held(series) ?? Renew(series, grains.Series(series.Id).ReadReissues);

    private static async Task<Reissues?> Fetch(Task<Reissues?>? previous, Func<int, Task<Reissues?>> read)
    {
        var known = (previous is { IsCompletedSuccessfully: true } ? await previous : null) ?? Reissues.None;
        try
        {
            return await read(known.Latest) ?? known;
        }
        catch (RefusedException gone) when (gone.Code == FaultCode.NotFound)
        {
            return null;
        }
    }

    private Task<Reissues?>? Held(object profile) =>
        _leases.GetOrCreateValue(profile).Value is { Answer: { IsFaulted: false, IsCanceled: false } } lease
        && Stopwatch.GetElapsedTime(lease.Began) < LeaseTime
            ? lease.Answer
            : null;

    private Task<Reissues?> Renew(object profile, Func<int, Task<Reissues?>> read)
    {
        var box = _leases.GetOrCreateValue(profile);
        var lease = new Lease(Stopwatch.GetTimestamp(), Fetch(box.Value?.Answer, read));
        box.Value = lease;
        return lease.Answer;
    }

    private sealed record Lease(long Began, Task<Reissues?> Answer);
}
