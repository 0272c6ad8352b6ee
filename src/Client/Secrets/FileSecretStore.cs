using System.Text.Json;
using BlindMean.Protocol;

namespace BlindMean.Client.Secrets;

/// <summary>
/// One JSON file for each record, read and written under an exclusive lock. A record is on disk before its writer acts
/// on it, so one that a crash cut short was never used, and counts as absent.
/// </summary>
internal sealed class FileSecretStore(string directory) : SecretStore
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const int MaxLockTries = 500;

    /// <summary>Whoever held the lock may have erased the file since.</summary>
    private const int MaxTriesWithNoFile = 5;

    private static readonly TimeSpan BetweenLockTries = TimeSpan.FromMilliseconds(20);

    internal override T? Read<T>(string name) where T : class => Guarded(() =>
    {
        using var file = File.Exists(PathOf(name)) ? Lock(name, FileMode.Open) : null;
        return file is null ? null : Parse<T>(file);
    });

    internal override T GetOrAdd<T>(string name, T record) => Guarded(() =>
    {
        CreateDirectory();
        using var file = Lock(name, FileMode.OpenOrCreate)!;
        if (Parse<T>(file) is { } first)
        {
            return first;
        }

        file.SetLength(0);
        JsonSerializer.Serialize(file, record);
        file.Flush(flushToDisk: true);
        return record;
    });

    internal override T? Update<T>(string name, Func<T?, T?> change) where T : class => Guarded(() =>
    {
        CreateDirectory();
        using var guard = Lock($"{name}.lock", FileMode.OpenOrCreate)!;
        var before = Read<T>(name);
        if (before is null && File.Exists(PathOf(name)))
        {
            // No crash leaves such a record cut short, and to take it for absent would forget all that it held.
            throw new IOException($"{name}.json is damaged.");
        }

        var after = change(before);
        if (!ReferenceEquals(before, after))
        {
            using (var draft = Lock($"{name}.new", FileMode.Create)!)
            {
                JsonSerializer.Serialize(draft, after);
                draft.Flush(flushToDisk: true);
            }

            File.Move(PathOf($"{name}.new"), PathOf(name), overwrite: true);
        }

        return after;
    });

    internal override void Erase(string name) => Guarded(() =>
    {
        if (Directory.Exists(directory))
        {
            File.Delete(PathOf(name));
        }

        return name;
    });

    private static T? Parse<T>(FileStream file) where T : class
    {
        try
        {
            return file.Length == 0 ? null : JsonSerializer.Deserialize<T>(file);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void CreateDirectory() => _ = OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(directory)
        : Directory.CreateDirectory(directory, OwnerOnly | UnixFileMode.UserExecute);

    private string PathOf(string name) => Path.Combine(directory, $"{name}.json");

    /// <returns>Null if another process has just erased the file that was to be opened.</returns>
    private FileStream? Lock(string name, FileMode mode)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.ReadWrite, Share = FileShare.None };
        if (mode != FileMode.Open && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerOnly;
        }

        for (var (tries, triesWithNoFile) = (0, 0); ;)
        {
            try
            {
                return new FileStream(PathOf(name), options);
            }
            catch (FileNotFoundException) when (mode == FileMode.Open)
            {
                return null;
            }
            catch (IOException) when (File.Exists(PathOf(name)) ? ++tries < MaxLockTries : ++triesWithNoFile < MaxTriesWithNoFile)
            {
                Thread.Sleep(BetweenLockTries);
            }
        }
    }

    private T Guarded<T>(Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BlindMeanException(
                FaultCode.StateUnavailable, $"Cannot keep secrets in {directory}: {error.Message} Choose another directory.", error);
        }
    }
}
