namespace BlindMean.Hosting.Embedded;

/// <summary>Reminders in SQLite, for which Orleans ships no provider. Only unfinished work has one, so the table stays small.</summary>
internal sealed class SqliteReminderTable(SqliteDatabase database) : IReminderTable
{
    private const string Select = "SELECT grain, name, start, period, etag FROM reminders";

    public async Task<ReminderTableData> ReadRows(GrainId grainId) => new(await Query($"{Select} WHERE grain = $0", grainId.ToString()));

    /// <summary>The range is (begin, end] on a ring of hashes.</summary>
    public async Task<ReminderTableData> ReadRows(uint begin, uint end) => new((await Query(Select)).Where(entry =>
        entry.GrainId.GetUniformHashCode() is var hash && (begin < end ? hash > begin && hash <= end : hash > begin || hash <= end)));

    public async Task<ReminderEntry?> ReadRow(GrainId grainId, string reminderName) =>
        (await Query($"{Select} WHERE grain = $0 AND name = $1", grainId.ToString(), reminderName)).SingleOrDefault();

    public async Task<string?> UpsertRow(ReminderEntry entry)
    {
        var etag = Guid.NewGuid().ToString("N");
        await Execute(
            "INSERT OR REPLACE INTO reminders VALUES ($0, $1, $2, $3, $4)",
            entry.GrainId.ToString(),
            entry.ReminderName,
            entry.StartAt.Ticks,
            entry.Period.Ticks,
            etag);
        return etag;
    }

    public async Task<bool> RemoveRow(GrainId grainId, string reminderName, string eTag) =>
        await Execute("DELETE FROM reminders WHERE grain = $0 AND name = $1 AND etag = $2", grainId.ToString(), reminderName, eTag) > 0;

    public Task TestOnlyClearTable() => Execute("DELETE FROM reminders");

    private Task<int> Execute(string sql, params object[] values) => database.Run(() => database.Statement(sql, values).ExecuteNonQuery());

    private Task<List<ReminderEntry>> Query(string sql, params object[] values) => database.Run(() =>
    {
        var entries = new List<ReminderEntry>();
        using var row = database.Statement(sql, values).ExecuteReader();
        while (row.Read())
        {
            entries.Add(new ReminderEntry
            {
                GrainId = GrainId.Parse(row.GetString(0)),
                ReminderName = row.GetString(1),
                StartAt = new DateTime(row.GetInt64(2), DateTimeKind.Utc),
                Period = new TimeSpan(row.GetInt64(3)),
                ETag = row.GetString(4),
            });
        }

        return entries;
    });
}
