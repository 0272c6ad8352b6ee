using BlindMean.Grains.Agents;
using BlindMean.Grains.Sessions;
using Microsoft.Extensions.Time.Testing;

namespace BlindMean.Service.Tests.Scheduling;

public sealed class SweepsTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly FakeTimeProvider _clock = new();

    [Theory]
    [InlineData(10, 0)]
    [InlineData(40_000, 0)]
    [InlineData(100_000, 3)]
    [InlineData(1_000_000, 48)]
    public void The_pause_between_sweeps_grows_with_the_session(int agents, int seconds)
    {
        var sweeps = new Sweeps(agents, epoch: 1, Patience, _clock);

        Assert.Equal(seconds, SecondsUntil(() => sweeps.IsDue));
        sweeps.Note(Unfinished(messages: 1));
        Assert.Equal(seconds, SecondsUntil(() => sweeps.IsDue));
    }

    [Theory]
    [InlineData(1, 31)]
    [InlineData(3, 91)]
    public void A_run_has_stalled_once_no_message_moves_for_longer_in_each_epoch(int epoch, int seconds)
    {
        var sweeps = new Sweeps(agents: 10, epoch, Patience, _clock);
        sweeps.Note(Unfinished(messages: 1));
        _clock.Advance(TimeSpan.FromHours(1));

        Assert.Equal(seconds, SecondsUntil(() =>
        {
            sweeps.Note(Unfinished(messages: 2));
            return sweeps.HasStalled;
        }));
        sweeps.Note(Unfinished(messages: 2) with { Total = [7] });
        Assert.False(sweeps.HasStalled);
    }

    private static RunReport Unfinished(long messages) => new(Lost: false, messages, Total: null);

    private int SecondsUntil(Func<bool> condition)
    {
        var seconds = 0;
        for (; seconds < 1_000 && !condition(); seconds++)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
        }

        return seconds;
    }
}
