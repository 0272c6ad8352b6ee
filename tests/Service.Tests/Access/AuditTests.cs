using BlindMean.Grains;
using BlindMean.Grains.Audit;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Service.Tests.Access;

public sealed class AuditTests
{
    [Theory, OnEachStore]
    public async Task The_log_says_who_did_what_newest_first_and_holds_no_secret_and_nothing_that_was_refused(Store store)
    {
        var tenant = await TestTenant.Create(store);
        var added = await tenant.Admin.Post($"{tenant.Path}/keys").Expect(201);
        var second = tenant.Owner.With((string)added["apiKey"]);
        var session = await second.NewSession(Specs.Cycle("a", "b", "c", "d").With("name", "Private label"));
        await second.List($"{session.Path}/invitations", limit: 1);
        await session.Close().ExpectProblem(409, "too-few-inputs");
        await session.SubmitAll([["a", "1"], ["b", "2"], ["c", "3"]]);
        await tenant.Owner.Post($"{session.Path}/close").Expect(202);
        await second.Delete(session.Path).Expect(204);
        await tenant.Admin.Delete($"{tenant.Path}/keys/{added["id"]}").Expect(204);

        var log = await tenant.Owner.List("/v1/audit", limit: 2);

        string[] expected =
        [
            $"admin key.revoked {added["id"]}",
            $"key:{added["id"]} session.deleted {session.Id}",
            $"key:{tenant.KeyId} session.closed {session.Id}",
            $"key:{added["id"]} invitations.listed {session.Id}",
            $"key:{added["id"]} session.created {session.Id}",
            $"admin key.added {added["id"]}",
            $"admin tenant.created {tenant.Id}",
        ];
        Assert.Equal(expected, log.Select(entry => $"{entry["actor"]} {entry["action"]} {entry["target"]}"));
        Assert.All(log, entry => Assert.Equal(["time", "actor", "action", "target"], entry.AsObject().Select(member => member.Key)));
    }

    [Fact]
    public async Task The_log_keeps_its_newest_entries_in_bounded_records_and_goes_with_its_tenant()
    {
        const int Kept = AuditPages.PagesKept * AuditPages.PageSize;
        await using var service = await InProcessService.Start();
        var (tenant, records) = (await TestTenant.Create(service.Admin), new StoredRecords(service.DataDirectory));
        var log = service.Services.GetRequiredService<IGrainFactory>().Audit(tenant.Id);

        // With the tenant's own entry, the last page is full.
        var targets = Enumerable.Range(1, Kept + (3 * AuditPages.PageSize) - 1).Select(number => $"{number}").ToList();
        foreach (var together in targets.Chunk(AuditPages.PageSize * 3))
        {
            await Task.WhenAll(together.Select(target => log.Record("admin", AuditActions.KeyAdded, target)));
        }

        var listed = (await tenant.Owner.List("/v1/audit", limit: 3_333)).Select(entry => (string)entry["target"]).ToList();
        Assert.Equal(Kept, listed.Distinct().Count());
        Assert.Empty(targets.TakeLast(Kept - AuditPages.PageSize).Except(listed));
        Assert.Equal(AuditPages.PagesKept + 1, records.Keys().Count(key => key.Contains("/audit/")));

        await tenant.Admin.Delete(tenant.Path).Expect(204);
        await log.Record("admin", AuditActions.KeyAdded, "late");
        Assert.Equal(["all/tenants/directory"], records.Keys());
    }
}
