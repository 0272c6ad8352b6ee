using BlindMean.Client.Secrets;

namespace BlindMean.Client;

/// <summary>Where an agent keeps its key, value and shares from before it sends anything until its part is done.</summary>
public abstract class SecretStore
{
    private protected SecretStore()
    {
    }

    /// <summary>A folder in the user's local application data.</summary>
    public static string DefaultDirectory => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "blindmean-client");

    /// <summary>Files that only their owner can read. Several processes may share the directory.</summary>
    public static SecretStore InDirectory(string path) => new FileSecretStore(Path.GetFullPath(path));

    /// <summary>
    /// For trials and simulations. Nothing outlives the process: a peer or a helper that crashes fails its session,
    /// and a pinned key has no record of what it has answered.
    /// </summary>
    public static SecretStore InMemory() => new MemorySecretStore();

    internal abstract T? Read<T>(string name) where T : class;

    /// <summary>
    /// Records are written once: of all callers, in all processes, the first one's record is the one that each gets back.
    /// </summary>
    internal abstract T GetOrAdd<T>(string name, T record) where T : class;

    /// <summary>For the one record that grows: replaces it whole or not at all, with one caller at a time in all processes.</summary>
    /// <param name="change">Gets null at first. If it returns what it got, nothing is written.</param>
    internal abstract T? Update<T>(string name, Func<T?, T?> change) where T : class;

    internal abstract void Erase(string name);
}
