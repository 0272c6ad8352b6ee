using System.Text;
using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Forms;
using Microsoft.Data.Sqlite;

namespace BlindMean.Service.Tests.Upgrades;

public sealed class RecordVersionTests
{
    [Fact]
    public async Task Sessions_that_use_nothing_new_are_stored_in_version_1()
    {
        await using var service = await InProcessService.Start();
        var tenant = await service.Admin.NewTenant();
        await tenant.Post("/v1/graphs", new { agents = new[] { "a", "b", "c" } }).Expect(201);
        await tenant.Post("/v1/sessions", Specs.Triangle().With("trust", "sealed"), idempotencyKey: "once").Expect(201);
        var session = await tenant.NewSession(Specs.Triangle());
        await session.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"]]);
        await session.Ended();

        using var database = new SqliteConnection($"Data Source={Path.Combine(service.DataDirectory, "blindmean.db")};Pooling=false");
        database.Open();
        using var versions = new SqliteCommand("SELECT group_concat(DISTINCT hex(substr(data, 1, 1))) FROM records", database);
        Assert.Equal("01", versions.ExecuteScalar());
    }

    [Fact]
    public void A_member_that_version_1_lacks_raises_the_version_only_of_a_record_that_uses_it()
    {
        var format = new JsonFormat<Failure[]>("failures");

        Assert.Equal([1, 26, 0, 0, 0, .. """[{"code":"a","detail":""}]"""u8], format.Encode([new Failure("a", "")]));
        Assert.Equal(2, format.Encode([new Failure("a", ""), new Failure("b", "", Noise: 1)])[0]);
        Assert.Equal(1, format.Encode([new Failure("a", "")])[0]);
    }

    [Fact]
    public void A_record_of_a_later_version_is_refused_by_name()
    {
        var status = SessionGrain.StatusFormat.Encode(new SessionStatus { State = SessionState.Collecting, Since = default });
        var marks = Marks.Format.Encode(Marks.None);
        status[0] = marks[0] = StoredJson.Newest + 1;

        Assert.Contains("'status'", Assert.Throws<InvalidDataException>(() => SessionGrain.StatusFormat.Decode(status)).Message);
        Assert.Contains("'marks'", Assert.Throws<InvalidDataException>(() => Marks.Format.Decode(marks)).Message);
    }

    [Fact]
    public void An_unknown_member_is_never_skipped()
    {
        var record = Parts.Join(1, Encoding.UTF8.GetBytes("""{"state":"collecting","since":"2030-01-01T00:00:00Z","later":true}"""));

        Assert.Contains("'later'", Assert.ThrowsAny<Exception>(() => SessionGrain.StatusFormat.Decode(record)).Message);
    }

    /// <summary>A stored type as a later release might extend it.</summary>
    private sealed record Failure(string Code, string Detail, int Noise = 0);
}
