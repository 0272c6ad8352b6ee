using BlindMean.Hosting.Configuration;

namespace BlindMean.Hosting.Embedded;

/// <summary>The embedded store's folder, held by one process at a time. The lock dies with the process, however it dies.</summary>
public sealed class DataDirectory : IDisposable
{
    private const UnixFileMode OwnerFile = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly string _path;
    private readonly FileStream _lock;

    public DataDirectory(string? configured)
    {
        _path = Locate(configured);
        try
        {
            KeyRing = CreateOwnerOnlyFolder(_path, "key-ring");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StartupException($"BlindMean__DataDirectory: {_path} cannot be used. {exception.Message}");
        }

        try
        {
            _lock = OpenOwnerOnly(PathOf("lock"), FileMode.OpenOrCreate, FileShare.None);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StartupException(
                $"The data directory {_path} is in use by another BlindMean process. Stop that one, "
                    + "or set BlindMean__DataDirectory to another folder.");
        }

        // SQLite gives its journal the mode of the database.
        OpenOwnerOnly(Database, FileMode.OpenOrCreate, FileShare.ReadWrite).Dispose();
    }

    public string Database => PathOf("blindmean.db");

    public DirectoryInfo KeyRing { get; }

    public string PathOf(string file) => Path.Combine(_path, file);

    /// <summary>Writes a file that only its owner can read, whole or not at all.</summary>
    public void WriteSecret(string file, ReadOnlySpan<byte> content)
    {
        var draft = PathOf(file + ".new");
        using (var stream = OpenOwnerOnly(draft, FileMode.Create, FileShare.None))
        {
            stream.Write(content);
            stream.Flush(flushToDisk: true);
        }

        File.Move(draft, PathOf(file), overwrite: true);
    }

    public void Dispose() => _lock.Dispose();

    internal static string Locate(string? configured) => Path.GetFullPath(configured ?? Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "BlindMean"));

    internal static DirectoryInfo CreateOwnerOnlyFolder(string parent, string name)
    {
        if (OperatingSystem.IsWindows())
        {
            return Directory.CreateDirectory(Path.Combine(parent, name));
        }

        Directory.CreateDirectory(parent, OwnerFile | UnixFileMode.UserExecute);
        return Directory.CreateDirectory(Path.Combine(parent, name), OwnerFile | UnixFileMode.UserExecute);
    }

    internal static FileStream OpenOwnerOnly(string path, FileMode mode, FileShare share)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = share };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = OwnerFile;
        }

        return new FileStream(path, options);
    }
}
