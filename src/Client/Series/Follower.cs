using System.Runtime.CompilerServices;
using BlindMean.Client.Http;
using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Client;

/// <summary>
/// Watches a series, and plays a member's part in each session. Sessions overlap, since one may close long after the next has
/// opened, so each is played on its own.
/// </summary>
/// <param name="part">For a number, the work, which is repeated after an outage.</param>
internal sealed class Follower(
    Member member, SeriesRoutes routes, Func<int, Func<CancellationToken, Task<Session>>> part, Action<BlindMeanException>? retrying)
{
    private const int LongestPauseSeconds = 30;

    private readonly Dictionary<int, Task<SessionOutcome>> _playing = [];
    private readonly HashSet<int> _taken = [];

    public async IAsyncEnumerable<SessionOutcome> Run([EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var news = Persist(routes.GetSeries, stop.Token);
        try
        {
            while (news is not null || _playing.Count > 0)
            {
                var next = await Task.WhenAny(_playing.Values.Append<Task?>(news).OfType<Task>()).ConfigureAwait(false);
                if (next is Task<SessionOutcome> played)
                {
                    var outcome = await played.ConfigureAwait(false);
                    _playing.Remove(outcome.Number);
                    yield return outcome;
                    continue;
                }

                var series = await news!.ConfigureAwait(false);
                TakeUp(series, stop.Token);
                news = OffersNoMore(series) ? null : Persist(wait => AwaitNews(series, wait), stop.Token);
            }
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await Task.WhenAll(_playing.Values.Append<Task?>(news).OfType<Task>()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static bool OffersNoMore(Series series) => series is { Member.HasLeft: true } or { SessionsLeft: 0 };

    private static bool IsPassing(BlindMeanException error) => error switch
    {
        ProblemException { Problem.Status: var status } => status is 408 or 429 or >= 500,
        _ => error.Code == FaultCode.Unreachable || error.Code == FaultCode.BadResponse || error.Code == FaultCode.StateUnavailable,
    };

    private void TakeUp(Series series, CancellationToken cancellation)
    {
        // A helper opens no session, or every period would get one.
        int[] period = member.Role == Role.Participant && !OffersNoMore(series) && series.Period is { } now ? [now] : [];
        var due = series.Unfinished.Union(period).Union(member.NumbersUnderWay).ToList();
        _taken.IntersectWith(due.Union(_playing.Keys));
        foreach (var number in due.Where(_taken.Add))
        {
            _playing[number] = Play(number, cancellation);
        }
    }

    private async Task<Series> AwaitNews(Series last, CancellationToken cancellation)
    {
        await Task.Delay(Connection.BetweenPolls, cancellation).ConfigureAwait(false);
        if (member.Role == Role.Helper || last.Schedule is null)
        {
            return await routes.AwaitMoreThan(last.Opened, cancellation).ConfigureAwait(false);
        }

        try
        {
            // The service's clock decides when the next period begins. An early reading may have opened that one already.
            await routes.TryAwaitSession(Math.Max(last.Period ?? 0, last.Current ?? 0) + 1, cancellation).ConfigureAwait(false);
        }
        catch (ProblemException problem) when (!IsPassing(problem))
        {
            // That period is over, or is not this member's. The series says which comes next.
            await Task.Delay(TimeSpan.FromSeconds(1), cancellation).ConfigureAwait(false);
        }

        return await routes.GetSeries(cancellation).ConfigureAwait(false);
    }

    private async Task<SessionOutcome> Play(int number, CancellationToken cancellation)
    {
        try
        {
            return new SessionOutcome(number, await Persist(part(number), cancellation).ConfigureAwait(false), error: null);
        }
        catch (BlindMeanException error)
        {
            return new SessionOutcome(number, session: null, error);
        }
    }

    private async Task<T> Persist<T>(Func<CancellationToken, Task<T>> work, CancellationToken cancellation)
    {
        for (var seconds = 1; ; seconds = Math.Min(2 * seconds, LongestPauseSeconds))
        {
            try
            {
                return await work(cancellation).ConfigureAwait(false);
            }
            catch (BlindMeanException error) when (IsPassing(error))
            {
                retrying?.Invoke(error);
            }

            await Task.Delay(TimeSpan.FromSeconds(seconds * (0.5 + (Random.Shared.NextDouble() / 2))), cancellation).ConfigureAwait(false);
        }
    }
}
