using Microsoft.Data.Sqlite;

namespace BlindMean.Service.Tests.Harness;

/// <summary>Looks into an embedded store from outside, which is how a test sees a session end without polling the service.</summary>
public sealed class StoredRecords(string dataDirectory)
{
    public List<string> Keys() => Column("SELECT key FROM records UNION ALL SELECT 'reminder ' || grain FROM reminders");

    /// <summary>The session's status record, which is JSON behind five bytes of envelope.</summary>
    public string Status(string session) =>
        Column($"SELECT CAST(substr(data, 6) AS TEXT) FROM records WHERE key = '{session}/session/status'").Single();

    public byte[] Bytes(string key) => Convert.FromHexString(Column($"SELECT hex(data) FROM records WHERE key = '{key}'").Single());

    /// <summary>Every file's bytes. The write-ahead log is read first, so that a checkpoint meanwhile hides nothing.</summary>
    public byte[] AllBytes() =>
    [
        .. Directory.EnumerateFiles(dataDirectory, "*", SearchOption.AllDirectories).Where(file => Path.GetFileName(file) != "lock")
            .OrderByDescending(file => file.EndsWith("-wal", StringComparison.Ordinal)).SelectMany(BytesOf),
    ];

    /// <summary>
    /// Makes the store refuse that state to a session's first epoch, so that a kill cannot come too late. A restart begins
    /// another epoch. Call it while the service is idle.
    /// </summary>
    public void HoldFirstEpochBefore(string state)
    {
        using var connection = Open("ReadWrite");
        using var command = new SqliteCommand(
            $"""
            CREATE TRIGGER hold BEFORE UPDATE ON records
            WHEN instr(NEW.data, CAST('"state":"{state}"' AS BLOB)) AND instr(NEW.data, CAST('"epoch":1,' AS BLOB))
            BEGIN SELECT RAISE(IGNORE); END
            """,
            connection);
        command.ExecuteNonQuery();
    }

    /// <summary>Undoes <see cref="HoldFirstEpochBefore"/>. Call it while the service is down.</summary>
    public void ReleaseFirstEpochs()
    {
        using var connection = Open("ReadWrite");
        using var command = new SqliteCommand("DROP TRIGGER hold", connection);
        command.ExecuteNonQuery();
    }

    /// <summary>Keeps a snapshot open, as a backup does.</summary>
    public IDisposable HoldARead()
    {
        var connection = Open("ReadOnly");
        using var command = new SqliteCommand("BEGIN; SELECT count(*) FROM records", connection);
        command.ExecuteNonQuery();
        return connection;
    }

    private static byte[] BytesOf(string file)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy.ToArray();
    }

    private SqliteConnection Open(string mode)
    {
        var connection = new SqliteConnection($"Data Source={Path.Combine(dataDirectory, "blindmean.db")};Mode={mode};Pooling=false");
        connection.Open();
        return connection;
    }

    private List<string> Column(string sql)
    {
        using var connection = Open("ReadOnly");
        using var command = new SqliteCommand(sql, connection);
        using var rows = command.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0))];
    }
}
