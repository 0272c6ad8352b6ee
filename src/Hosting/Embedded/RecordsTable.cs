namespace BlindMean.Hosting.Embedded;

/// <summary>
/// The table of grains' records, laid out so that a session's status, which holds its data key, leaves no copy behind.
/// <para>
/// When SQLite moves rows between the pages of a table, it can leave their old bytes in a page's unused space, where
/// <c>secure_delete</c> never reaches. But a page holds at most its size less 35 bytes of any row ("B-tree Pages" in SQLite's file
/// format). The rest lies in overflow pages, which are not moved with the row, and are zeroed when freed. So a page of padding
/// goes before each status. It is a generated column, which no statement names: the first release reads and writes this table too.
/// </para>
/// </summary>
internal static class RecordsTable
{
    /// <summary>SQLite's default, which every release has used.</summary>
    private const int PageSize = 4096;

    private static readonly string Create = $"""
        CREATE TABLE IF NOT EXISTS records (
            key TEXT PRIMARY KEY,
            etag INTEGER NOT NULL,
            padding BLOB AS (CASE WHEN key GLOB '*/session/status' THEN zeroblob({PageSize}) END) STORED,
            data BLOB NOT NULL)
        """;

    /// <summary>Call it with <c>secure_delete</c> on, before the database serves anyone.</summary>
    public static void CreateOrUpgrade(SqliteDatabase database)
    {
        database.Statement(Create).ExecuteNonQuery();
        if (database.Statement("SELECT count(*) FROM pragma_table_xinfo('records') WHERE name = 'padding'").ExecuteScalar() is 1L)
        {
            return;
        }

        // Dropping the first release's table zeroes its pages, and with them the copies that they already hold.
        database.Statement($"""
            BEGIN;
            ALTER TABLE records RENAME TO unpadded;
            {Create};
            INSERT INTO records SELECT key, etag, data FROM unpadded;
            DROP TABLE unpadded;
            COMMIT;
            """).ExecuteNonQuery();
    }
}
