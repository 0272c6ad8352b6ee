using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.FileProviders;

namespace BlindMean.Service.Tests.Pages;

[Collection(nameof(Chromium))]
public sealed class OtherOriginTests(Chromium.Running chromium)
{
    private const string FrontEnd = """
        async ([service, key, spec]) => {
          const { memoryStore, openSeat } = await import('./index.js');
          const call = (path, init) => fetch(new URL(path, service), {
            ...init, headers: { 'Authorization': `Bearer ${key}`, 'Content-Type': 'application/json', 'Idempotency-Key': 'one' },
          });
          const path = (await call('/v1/sessions', { method: 'POST', body: spec })).headers.get('Location');
          const retryAfter = (await call(path)).headers.get('Retry-After');
          const refusal = await (await call(`${path}/close`, { method: 'POST' })).json();

          const { items } = await (await call(`${path}/invitations`)).json();
          const means = await Promise.all(items.map(async ({ url }, at) => {
            const seat = await openSeat(url, { store: memoryStore() });
            await seat.submit({ load: ['10', '13.3', '21.7'][at] });
            return (await seat.waitForResult()).result.fields.load.mean;
          }));
          return `${retryAfter} ${refusal.code} ${means} ${(await call(path, { method: 'DELETE' })).status}`;
        }
        """;

    [Fact]
    public async Task A_page_of_another_origin_runs_a_sealed_session_with_the_module()
    {
        await using var visitor = await chromium.Visitor();
        await using var site = new LoopbackServer();
        using var module = new PhysicalFileProvider(Checkout.PathOf("src/Web/protocol"));
        await site.Start(app =>
        {
            app.UseStaticFiles(new StaticFileOptions { FileProvider = module });
            app.MapGet("/", () => Results.Content("<title>An app</title>", "text/html"));
        });
        var tenant = await Stores.NewTenant();

        await visitor.Page.GotoAsync($"{site.Url}");
        string[] arguments = [$"{tenant.Url}", tenant.Key, Specs.Triangle().With("trust", "sealed").ToJsonString()];
        Assert.Equal("1 too-few-inputs 15,15,15 204", await visitor.Page.EvaluateAsync<string>(FrontEnd, arguments));
    }
}
