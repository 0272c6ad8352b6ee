using BlindMean.Grains.Scheduling;

namespace BlindMean.Service.Tests.Scheduling;

public sealed class SlotsTests
{
    [Theory]
    [InlineData(false, new[] { 0, 1, 2 })]
    [InlineData(true, new[] { 2, 1, 0 })]
    public void Each_slot_that_comes_back_goes_to_one_waiter_in_the_chosen_order(bool newestFirst, int[] order)
    {
        var slots = new Slots(2, newestFirst);
        Assert.True(slots.Take().IsCompleted && slots.Take().IsCompleted);
        Task[] waiters = [slots.Take(), slots.Take(), slots.Take()];

        for (var served = 1; served <= waiters.Length; served++)
        {
            slots.GiveBack();
            Assert.Equal(order.Take(served).Order(), Enumerable.Range(0, waiters.Length).Where(at => waiters[at].IsCompleted));
        }

        slots.GiveBack();
        Assert.Equal((true, false), (slots.Take().IsCompleted, slots.Take().IsCompleted));
    }
}
