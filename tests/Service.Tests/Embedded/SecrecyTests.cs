using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using BlindMean.Hosting.Embedded;

namespace BlindMean.Service.Tests.Embedded;

public sealed class SecrecyTests
{
    private const long Planted = 7_319_246_805_317;

    [Fact]
    public async Task A_planted_input_is_in_no_response_log_or_file_and_the_secrets_are_erased_at_the_end()
    {
        using var service = new ServiceProcess(
            "Logging__LogLevel__Default=Trace", "Logging__LogLevel__Microsoft=Trace", "Logging__LogLevel__Orleans=Trace");
        var records = new StoredRecords(service.Data.Path);
        var replies = new ConcurrentQueue<string>();
        var tenant = await (await service.Start()).NewTenant() with { OnReply = reply => replies.Enqueue(reply.Text + reply.Headers) };
        var session = await tenant.NewSession(Specs.Generated(4, max: 1e14m, decimals: 0));
        async Task LookEverywhere()
        {
            foreach (var route in new[] { "", "/me", "/transcript", "/invitations" })
            {
                await session.Agent("0").Get(session.Path + route);
                await tenant.Get(session.Path + route);
            }

            byte[] seen = [.. records.AllBytes(), .. Encoding.UTF8.GetBytes(service.Process.Output + string.Concat(replies))];
            Assert.True(Holds(seen, Encoding.ASCII.GetBytes(session.Id)));
            Assert.False(Spellings.Holds(seen, Planted));
            Assert.DoesNotContain(session.Agent("0").Key, service.Process.Output + Encoding.ASCII.GetString(records.AllBytes()));
            Assert.DoesNotContain(tenant.Key, service.Process.Output + Encoding.ASCII.GetString(records.AllBytes()));
        }

        await session.Submit("0", $"{Planted}").Expect(200);
        await session.Submit("0", $"{Planted}").Expect(409);
        await session.Submit("1", $"{Planted}00").Expect(422);
        await session.Submit("1", $"\"{Planted} MW\"").Expect(422);
        await session.Submit("1", $"{Planted}x").Expect(400);
        await tenant.Post($"{session.Path}/inputs", new StringContent($"agent,load\n1,-{Planted}\n2,{Planted}?\n")).Expect(422);
        await LookEverywhere();
        var dataKey = Encoding.ASCII.GetBytes(((string)JsonNode.Parse(records.Status(session.Id))["dataKey"])[^20..]);
        Assert.True(Holds(records.AllBytes(), dataKey));

        await session.SubmitAll([["1", "111111111111"], ["2", "222222222222"], ["3", "333333333333"]]);
        Assert.Equal(Planted + 666_666_666_666, await session.Sum());
        await Eventually.Holds(
            () => !records.Keys().Exists(key => key.Contains("contribution") || key.Contains("reminder")), "the secrets are deleted");
        await Eventually.Holds(() => !Holds(records.AllBytes(), dataKey), "the key that encrypted them is in no file");
        await LookEverywhere();
    }

    [Fact]
    public async Task The_log_is_emptied_once_an_outside_reader_lets_go()
    {
        using var folder = new TempFolder();
        using var directory = new DataDirectory(folder.Path);
        using var database = new SqliteDatabase(directory);
        var log = $"{directory.Database}-wal";
        await database.Run(() => database.Statement("INSERT INTO records VALUES ('large', 1, zeroblob(200000))").ExecuteNonQuery());
        using (new StoredRecords(folder.Path).HoldARead())
        {
            await database.Run(() => database.Statement("INSERT INTO records VALUES ('key', 1, x'00')").ExecuteNonQuery());

            // An attempt moves what is older than the reader from the log to the database, and is then blocked.
            await Eventually.Holds(() => new FileInfo(directory.Database).Length > 100_000, "the first attempt has been made");
            Assert.NotEqual(0, new FileInfo(log).Length);
        }

        await Eventually.Holds(() => new FileInfo(log).Length == 0, "the log is empty");
    }

    [Fact]
    public async Task However_a_session_ends_its_secrets_go_and_deleting_leaves_nothing()
    {
        var clock = new ShiftedClock();

        // A DELETE is sure to answer after the last record has gone only if the erasure ends within the grains' patience.
        await using var service = await InProcessService.Start(
            clock.Install, "Timing:ReminderPeriod=00:00:00.2", "Timing:Patience=00:00:10");
        var records = new StoredRecords(service.DataDirectory);
        var created = await service.Admin.Post("/v1/tenants", new { name = "acme" }).Expect(201);
        var tenant = service.Admin.With((string)created["apiKey"]);
        var failing = await tenant.NewSession(Specs.Triangle());
        var deleted = await tenant.NewSession(Specs.Triangle());
        var completed = await tenant.NewSession(Specs.Triangle());
        await failing.Submit("a", "1", "key").Expect(200);
        await deleted.Submit("a", "1").Expect(200);
        await completed.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"]]);
        await tenant.Post("/v1/graphs", Specs.Triangle()["graph"]).Expect(201);

        await tenant.Delete(deleted.Path).Expect(204);
        Assert.DoesNotContain(records.Keys(), key => key.Contains(deleted.Id));

        clock.Shift = TimeSpan.FromDays(7);
        await Eventually.Holds(
            () => !records.Keys().Exists(key => key.Contains("contribution")), "the secrets are deleted with nobody polling");
        Assert.DoesNotContain("dataKey", records.Status(failing.Id));
        await failing.Submit("a", "1", "key").Expect(200);

        await service.Admin.Delete($"/v1/tenants/{created["id"]}").Expect(204);
        Assert.Equal(["all/tenants/directory"], records.Keys());
    }

    private static bool Holds(byte[] haystack, byte[] needle) => haystack.AsSpan().IndexOf(needle) >= 0;
}
