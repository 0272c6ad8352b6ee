using Microsoft.Data.Sqlite;

namespace BlindMean.Service.Tests.Disclosure;

/// <summary>
/// Has an embedded store note how to undo each write that an ending makes. A test can then take a session's records and its reminder
/// back to what a crash after any one write would have left. Begin it while the service is idle, and rewind while it is stopped.
/// </summary>
internal sealed class WriteHistory(string dataDirectory)
{
    /// <summary>Forgets all earlier writes.</summary>
    public void Begin() => Execute($"""
        CREATE TABLE IF NOT EXISTS history (at INTEGER PRIMARY KEY, key TEXT, undo TEXT);
        DELETE FROM history;
        {Note("UPDATE", "records", "OLD.key", RestoreRecord)}
        {Note("DELETE", "records", "OLD.key", RestoreRecord)}
        {Note("INSERT", "reminders", "NEW.grain", "format('DELETE FROM reminders WHERE grain = %Q', NEW.grain)")}
        {Note("DELETE", "reminders", "OLD.grain", RestoreReminder)}
        """);

    private static string RestoreRecord => "format('REPLACE INTO records VALUES (%Q, %d, %s)', OLD.key, OLD.etag, quote(OLD.data))";

    private static string RestoreReminder =>
        "format('REPLACE INTO reminders VALUES (%Q, %Q, %d, %d, %Q)', OLD.grain, OLD.name, OLD.start, OLD.period, OLD.etag)";

    /// <summary>A session's writes, oldest first.</summary>
    public List<(string Key, string Undo)> Of(string session)
    {
        using var connection = Open();
        using var command = new SqliteCommand($"SELECT key, undo FROM history WHERE instr(key, '{session}') ORDER BY at", connection);
        using var rows = command.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => (row.GetString(0), row.GetString(1)))];
    }

    public void Undo(IEnumerable<(string Key, string Undo)> writes) =>
        Execute($"BEGIN; {string.Concat(writes.Reverse().Select(write => $"{write.Undo};"))} COMMIT");

    public void Overwrite(string key, byte[] data) =>
        Execute($"UPDATE records SET data = x'{Convert.ToHexString(data)}' WHERE key = '{key}'");

    private static string Note(string change, string table, string key, string undo) => $"""
        CREATE TRIGGER IF NOT EXISTS {change}_{table} AFTER {change} ON {table}
        BEGIN INSERT INTO history (key, undo) VALUES ({key}, {undo}); END;
        """;

    private void Execute(string sql)
    {
        using var connection = Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection($"Data Source={Path.Combine(dataDirectory, "blindmean.db")};Pooling=false");
        connection.Open();
        return connection;
    }
}
