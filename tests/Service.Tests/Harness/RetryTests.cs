using BlindMean.Api.Problems;
using BlindMean.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Xunit.Sdk;

namespace BlindMean.Service.Tests.Harness;

/// <summary>The harness against the real service, whose next answers are replaced by a 503 after their calls have taken effect.</summary>
public sealed class RetryTests : IStartupFilter
{
    private int _answersToLose;

    [Fact]
    public async Task A_user_repeats_a_call_that_got_a_503_unless_the_test_wants_to_see_it()
    {
        await using var service = await InProcessService.Start(builder => builder.Services.AddSingleton<IStartupFilter>(this));
        var tenant = await service.Admin.NewTenant();

        _answersToLose = 2;
        var session = await tenant.NewSession(Specs.Triangle());
        Assert.Single(await tenant.List("/v1/sessions"));

        _answersToLose = 1;
        await session.Submit("a", "1").Expect(200);
        await Assert.ThrowsAsync<TrueException>(() => session.Submit("a", "1").Expect(200));

        _answersToLose = 1;
        await session.WithoutRetries().Submit("b", "2").ExpectOutage();
        await session.Submit("c", "4").Expect(200);
        Assert.Equal(7, await session.Sum());

        _answersToLose = 1;
        await tenant.Delete(session.Path).Expect(204);
        Assert.Equal(-1, _answersToLose);
    }

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app =>
    {
        app.Use(async (context, service) =>
        {
            if (Interlocked.Decrement(ref _answersToLose) < 0)
            {
                await service(context);
                return;
            }

            var body = context.Response.Body;
            context.Response.Body = Stream.Null;
            await service(context);
            context.Response.Body = body;
            await context.Refuse(new RefusedException(FaultCode.Unavailable, "service", "The answer was lost.", "Send it again."));
        });
        next(app);
    };
}
