using System.Globalization;
using System.Text.Json;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Sealed;
using Microsoft.Data.Sqlite;

namespace BlindMean.Service.Tests.Upgrades;

/// <summary>Every release opens what earlier ones stored. If this fails, mend the code: a released fixture never changes.</summary>
public sealed class StoredFormatTests
{
    public static TheoryData<string> Formats =>
        [.. Directory.GetDirectories(Manifest.Root).Select(Path.GetFileName).Append(CurrentFormat).Distinct()];

    /// <summary>Named after the highest version that any record can have.</summary>
    internal static string CurrentFormat => $"v{StoredJson.Newest}";

    [Theory, MemberData(nameof(Formats))]
    public async Task A_kept_data_directory_opens_and_its_sessions_finish(string format)
    {
        using var data = CopyOf(Path.Combine(Manifest.Root, format));
        var kept = ManifestOf(data);

        // Whatever expires has expired, also in the newest fixture.
        var later = new ShiftedClock { Shift = TimeSpan.FromDays(400) };
        await using var service = await InProcessService.Start(later.Install, $"DataDirectory={data.Path}");
        var tenant = service.Admin.With(kept.TenantKey);

        Assert.Equal(kept.Second is null ? 1 : 2, (await service.Admin.List("/v1/tenants")).Count);
        var sessions = await tenant.List("/v1/sessions");
        Assert.Equal([kept.Sealed.Id, kept.Completed.Id, kept.Collecting.Id], sessions.Select(listed => (string)listed["id"]));
        Assert.Equal(kept.Collecting.Id, (string)(await tenant.Post("/v1/sessions", kept.Request, Manifest.CreationKey).Expect(201))["id"]);
        var between = $"createdAfter={Uri.EscapeDataString((string)sessions[2]["createdAt"])}"
            + $"&createdBefore={Uri.EscapeDataString((string)sessions[0]["createdAt"])}";
        Assert.Equal(kept.Completed.Id, (string)(await tenant.List($"/v1/sessions?{between}")).Single()["id"]);
        Assert.Empty(await tenant.List("/v1/sessions?name=no+such+name"));

        var graph = await tenant.Get($"/v1/graphs/{kept.Graph}").Expect(200);
        Assert.Equal(["a", "b", "c", "東京"], graph["agents"].AsArray().Select(agent => (string)agent));
        Assert.Equal(4, graph["edges"].AsArray().Count);

        await StillShowsItsResult(kept.Completed.For(tenant));
        await FinishesWithItsEarlierInputs(kept.Collecting.For(tenant));
        await FinishesThroughHelpers(kept.Sealed.For(tenant), kept.AuditorKey);
        await (kept.Second?.Check(service.Admin) ?? Task.CompletedTask);
    }

    [Fact]
    public async Task A_session_whose_input_the_store_has_lost_fails_and_names_the_agent()
    {
        using var data = CopyOf(Path.Combine(Manifest.Root, "v1"));
        var kept = ManifestOf(data);
        using (var database = new SqliteConnection($"Data Source={data.PathOf("blindmean.db")};Pooling=false"))
        {
            database.Open();
            using var loss = new SqliteCommand($"DELETE FROM records WHERE key = '{kept.Collecting.Id}.1/agent/contribution'", database);
            Assert.Equal(1, loss.ExecuteNonQuery());
        }

        await using var service = await InProcessService.Start($"DataDirectory={data.Path}");
        var session = kept.Collecting.For(service.Admin.With(kept.TenantKey));
        await session.SubmitAll([["c", "4"], ["東京", "8"]]);
        var failure = (await session.Ended())["failure"];
        Assert.Equal("input-lost", (string)failure["code"]);
        Assert.Contains("'b'", (string)failure["detail"]);
    }

    private static Manifest ManifestOf(TempFolder data) =>
        JsonSerializer.Deserialize<Manifest>(File.ReadAllText(data.PathOf(Manifest.FileName)), JsonSerializerOptions.Web);

    private static async Task StillShowsItsResult(TestSession session)
    {
        Assert.Equal(70.5m, await session.Sum());
        var masked = (await session.Tenant.List($"{session.Path}/transcript"))
            .Select(agent => ulong.Parse((string)agent["masked"][0], CultureInfo.InvariantCulture));
        Assert.Equal(705ul, masked.Aggregate((sum, value) => unchecked(sum + value)));
    }

    private static async Task FinishesWithItsEarlierInputs(TestSession session)
    {
        await session.Submit("a", "1", Manifest.InputKey).Expect(200);
        await session.Submit("b", "50").ExpectProblem(409, "already-submitted");
        await session.SubmitAll([["c", "4"], ["東京", "8"]]);
        Assert.Equal(15, await session.Sum());
    }

    private static async Task FinishesThroughHelpers(TestSession session, byte[] auditorKey)
    {
        using var auditor = SealedKey.Import(auditorKey);
        await session.Upload("c", 64);
        await session.Answer(auditor);
        Assert.Equal(112, await session.Sum());
    }

    private static TempFolder CopyOf(string folder)
    {
        Assert.True(Directory.Exists(folder), $"This format has no fixture in {folder}. tests/stored/README.md says how to write one.");
        var copy = new TempFolder();
        foreach (var file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
        {
            var target = copy.PathOf(Path.GetRelativePath(folder, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }

        return copy;
    }
}
