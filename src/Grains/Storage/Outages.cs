namespace BlindMean.Grains.Storage;

public static class Outages
{
    /// <summary>Whether a silo, the network or the store was away. The call's outcome is then unknown.</summary>
    public static bool IsTransient(Exception exception) =>
        exception is StoreUnavailableException or OrleansException or TimeoutException or OperationCanceledException;
}
