using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Scheduling;

/// <summary>
/// The reminder that wakes a grain while it has unfinished work. It is set before that work is stored, and removed after it is
/// done.
/// </summary>
internal sealed class WakeUpReminder(Grain grain, Timing timing)
{
    private const string Name = "unfinished";

    private IGrainReminder? _reminder;

    /// <param name="firstTick">One period from now by default.</param>
    public Task Set(TimeSpan? firstTick = null) => InStore(async () =>
    {
        _reminder = null;
        _reminder = await grain.RegisterOrUpdateReminder(Name, firstTick ?? timing.ReminderPeriod, timing.ReminderPeriod);
    });

    public async Task<bool> IsSet()
    {
        var found = _reminder;
        await InStore(async () => found ??= await grain.GetReminder(Name));
        return found is not null;
    }

    public Task Remove() => InStore(async () =>
    {
        (var reminder, _reminder) = (_reminder, null);
        if ((reminder ?? await grain.GetReminder(Name)) is { } found)
        {
            await grain.UnregisterReminder(found);
        }
    });

    /// <summary>The reminder service passes on whatever its table throws.</summary>
    private static async Task InStore(Func<Task> change)
    {
        try
        {
            await change();
        }
        catch (Exception exception)
        {
            throw StoreUnavailableException.From(exception);
        }
    }
}
