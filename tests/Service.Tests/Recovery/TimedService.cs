using BlindMean.Contracts;
using BlindMean.Service.Tests.Clients;

namespace BlindMean.Service.Tests.Recovery;

/// <summary>A service whose rounds run out of time only when a test says so.</summary>
internal sealed record TimedService(InProcessService Service, ShiftedClock Clock, User Tenant) : IAsyncDisposable
{
    private const int RoundSeconds = 3600;

    public static async Task<TimedService> Start()
    {
        var clock = new ShiftedClock();
        var service = await InProcessService.Start(clock.Install, "Timing:ReminderPeriod=00:00:00.5");
        return new TimedService(service, clock, await service.Admin.NewTenant());
    }

    public static SessionSpec Outlasting(int dropouts, params string[] agents) =>
        Gathering.Peers(agents) with { Dropouts = dropouts, RoundTimeoutSeconds = RoundSeconds };

    public Task<Gathering> Create(SessionSpec spec) => Gathering.Of(spec, Tenant);

    public void TimeOut() => Clock.Shift += TimeSpan.FromSeconds(RoundSeconds);

    /// <summary>Lets the round run out once it waits for just these, and returns when the session has moved on.</summary>
    public async Task GiveUpOn(Gathering session, params string[] late)
    {
        await session.Reaches(progress => progress.RoundDeadline is not null && progress.WaitingFor.SequenceEqual(late));
        TimeOut();
        var now = Clock.GetUtcNow();
        await session.Reaches(progress => !(progress.RoundDeadline < now));
    }

    public ValueTask DisposeAsync() => Service.DisposeAsync();
}
