namespace BlindMean.Service.Tests.Released;

public sealed class NameTests
{
    [Fact]
    public void Every_released_fault_code_is_still_in_the_catalogue() => AssertKept("fault-codes.txt", Snapshots.TodaysFaultCodes());

    [Fact]
    public void Every_released_setting_is_still_read() => AssertKept("settings.txt", Snapshots.TodaysSettings());

    private static void AssertKept(string file, IEnumerable<string> today)
    {
        var released = File.ReadAllLines(Snapshots.PathOf(file));
        Assert.NotEmpty(released);
        Assert.Empty(released.Except(today));
    }
}
