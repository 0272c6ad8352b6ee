using BlindMean.Grains.Scheduling;

namespace BlindMean.Service.Tests.Scheduling;

public sealed class FanOutTests
{
    private readonly FanOut _fanOut = new(new Pacer(TimeProvider.System));

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(5)]
    public async Task Answers_come_in_the_order_of_their_items(int count) =>
        Assert.Equal(Enumerable.Range(0, count), await _fanOut.Map(count, width: 4, item => Task.Run(() => item)));

    [Theory]
    [InlineData(4)]
    [InlineData(9)]
    public async Task A_failure_starts_nothing_new_and_waits_for_the_calls_under_way(int count)
    {
        var (slow, started) = (new TaskCompletionSource(), new List<int>());

        var all = _fanOut.ForEach(count, width: 4, item =>
        {
            started.Add(item);
            return item == 0 ? slow.Task : throw new TimeoutException();
        });

        Assert.False(all.IsCompleted);
        slow.SetResult();
        await Assert.ThrowsAsync<TimeoutException>(() => all);
        Assert.Equal([0, 1], started);
    }
}
