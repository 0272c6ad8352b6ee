using System.Text;
using System.Text.RegularExpressions;
using BlindMean.Grains;
using BlindMean.Grains.Sessions;
using BlindMean.Hosting.Embedded;
using Microsoft.Data.Sqlite;

namespace BlindMean.Service.Tests.Embedded;

/// <summary>Sessions come and go, so that SQLite moves rows between pages. Then someone searches the files for erased data keys.</summary>
public sealed partial class StaleCopyTests
{
    private const int Sessions = 3_000;
    private const int OpenAtOnce = 200;

    [Fact]
    public async Task No_erased_status_leaves_a_copy_in_the_files()
    {
        using var folder = new TempFolder();
        using var directory = new DataDirectory(folder.Path);
        HashSet<int> open;
        using (var database = new SqliteDatabase(directory))
        {
            open = await database.Run(() => Churn((sql, values) => database.Statement(sql, values).ExecuteNonQuery()));
        }

        Assert.Equal(open.Order(), KeysInFiles(folder));
    }

    [Fact]
    public void Opening_the_first_releases_database_erases_the_copies_in_it_and_keeps_every_record()
    {
        using var folder = new TempFolder();
        using var directory = new DataDirectory(folder.Path);
        using var released = new SqliteConnection($"Data Source={directory.Database};Pooling=false");
        object Execute(string sql, params object[] values)
        {
            using var command = new SqliteCommand(sql, released);
            command.Parameters.AddRange(values.Select((value, at) => new SqliteParameter($"${at}", value)));
            return command.ExecuteScalar();
        }

        const string Everything = "SELECT group_concat(key || etag || hex(data) ORDER BY key) FROM records";
        released.Open();
        Execute("""
            PRAGMA auto_vacuum = INCREMENTAL;
            PRAGMA secure_delete = ON;
            CREATE TABLE records (key TEXT PRIMARY KEY, etag INTEGER NOT NULL, data BLOB NOT NULL);
            BEGIN;
            """);
        var open = Churn((sql, values) => Execute(sql, values));
        Execute("COMMIT");
        var before = Execute(Everything);
        released.Close();

        // This also shows that the churn is enough to leave copies.
        Assert.NotEmpty(KeysInFiles(folder).Except(open));

        new SqliteDatabase(directory).Dispose();

        Assert.Equal(open.Order(), KeysInFiles(folder));
        released.Open();
        Assert.Equal(before, Execute(Everything));
    }

    /// <summary>Uses the table as the first release does. Half the sessions end, and the others are deleted.</summary>
    /// <returns>The sessions that are still open.</returns>
    private static HashSet<int> Churn(Action<string, object[]> execute)
    {
        const string Insert = "INSERT OR IGNORE INTO records VALUES ($0, $1, $2)";
        const string Update = "UPDATE records SET data = $1 WHERE key = $0";
        const string Delete = "DELETE FROM records WHERE key = $0";
        var (random, open) = (new Random(1), new List<int>());
        string StatusOf(int session) => $"{session}/{Ids.SessionKind}/{SessionGrain.StatusFormat.Name}";

        // Now and then a status is longer than a page, as with a large roster.
        byte[] WithKey(int session) =>
            [.. Encoding.ASCII.GetBytes($"<key {session}>"), .. new byte[random.Next(200, session % 50 == 0 ? 9_000 : 700)]];

        for (var session = 0; session < Sessions; session++)
        {
            open.Add(session);
            execute(Insert, [StatusOf(session), session, WithKey(session)]);
            execute(Insert, [$"{session}.0/agent/contribution", session, new byte[random.Next(50, 600)]]);
            var moving = open[random.Next(open.Count)];
            execute(Update, [StatusOf(moving), WithKey(moving)]);
            if (open.Count > OpenAtOnce)
            {
                var ending = open[random.Next(open.Count)];
                open.Remove(ending);
                execute(Update, [StatusOf(ending), new byte[200]]);
                execute(Delete, [$"{ending}.0/agent/contribution"]);
                if (ending % 2 == 0)
                {
                    execute(Delete, [StatusOf(ending)]);
                }
            }

            if (session % 100 == 0)
            {
                // Moves pages, overflow pages among them, from the end of the file into its gaps.
                execute("PRAGMA incremental_vacuum", []);
            }
        }

        return [.. open];
    }

    private static int[] KeysInFiles(TempFolder folder) =>
    [
        .. Key().Matches(Encoding.Latin1.GetString(new StoredRecords(folder.Path).AllBytes()))
            .Select(match => int.Parse(match.Groups[1].ValueSpan, provider: null)).Distinct().Order(),
    ];

    [GeneratedRegex("<key ([0-9]+)>")]
    private static partial Regex Key();
}
