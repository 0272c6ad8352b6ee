using BlindMean.Contracts;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Cohorts;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// One attempt to take every agent to the total: prepare all, start all, then watch. Each step may throw and be called
/// again, and then asks only the cohorts that have not answered. If anyone lost its part, the session begins a new epoch.
/// </summary>
internal sealed class Epoch(int number, SessionProfile session, GrainServices services)
{
    private const int StalledAfterWaits = 15;

    /// <summary>About what consensus costs for each agent, which is several times what asking it does.</summary>
    private static readonly TimeSpan BetweenSweepsForAnAgent = TimeSpan.FromMicroseconds(50);

    private readonly Run?[] _tickets = new Run?[CohortCount(session)];
    private readonly RunReport[] _reports = new RunReport[CohortCount(session)];
    private readonly bool[] _started = new bool[CohortCount(session)];
    private (long Messages, long At)? _progress;
    private long? _sweptAt;

    public int Number => number;

    public bool IsLost { get; private set; }

    public bool IsPrepared => Array.TrueForAll(_tickets, ticket => ticket is not null);

    public Task Prepare(AgentSet roster) => ForEachCohort(async (at, cohort) =>
    {
        if (_tickets[at] is null)
        {
            var first = at * CohortLayout.Size;
            var included = Enumerable.Range(0, Math.Min(CohortLayout.Size, session.Definition.NodeCount - first))
                .Where(position => roster.Has(first + position) || session.Definition.RoleOf(first + position) == Role.Helper);
            _tickets[at] = await cohort.Prepare(number, AgentSet.Of(CohortLayout.Size, included).Bitmap);
            IsLost = IsLost || _tickets[at]?.Epoch > number;
        }
    });

    /// <summary>Starts the agents if need be, and reports on them within the grains' patience.</summary>
    public async Task<RunReport> Watch()
    {
        // Watching an agent starts it too, but waits. That is enough when all can be watched at once.
        if (session.Definition.NodeCount > services.Memory.AgentsAtOnce(session))
        {
            await ForEachCohort(async (at, cohort) =>
            {
                _started[at] = _started[at] || await cohort.Start(_tickets[at]!.Value);
                IsLost = IsLost || !_started[at];
            });
        }

        // A sweep goes on after patience has run out, and asks every agent. Sweeps that followed each other would slow a huge run.
        var (began, patience) = (services.Clock.GetTimestamp(), services.Timing.Patience);
        var sweeps = services.Clock.GetElapsedTime(_sweptAt ??= began) + patience >= session.Definition.NodeCount * BetweenSweepsForAnAgent;
        await ForEachCohort(async (at, cohort) =>
        {
            var left = patience - services.Clock.GetElapsedTime(began);
            if (_reports[at].Total is null && (sweeps || left > TimeSpan.Zero))
            {
                _reports[at] = await cohort.Watch(_tickets[at]!.Value, left);
            }
        });

        var report = RunReport.Combine(_reports);
        _sweptAt = sweeps ? services.Clock.GetTimestamp() : _sweptAt;
        IsLost = IsLost || report.Lost || (sweeps && HasStalled(report));
        return report;
    }

    private static int CohortCount(SessionProfile session) => CohortLayout.CountFor(session.Definition.NodeCount);

    /// <summary>
    /// A second activation of an agent can acknowledge a message that the first then waits for in vain, and nobody reports a loss.
    /// Each epoch is more patient than the one before, so a run that is only slow does finish.
    /// </summary>
    private bool HasStalled(RunReport report)
    {
        if (_progress is not { } last || last.Messages != report.Messages)
        {
            _progress = (report.Messages, services.Clock.GetTimestamp());
            return false;
        }

        return report.Total is null && services.Clock.GetElapsedTime(last.At) > StalledAfterWaits * number * services.Timing.Patience;
    }

    private Task ForEachCohort(Func<int, ICohortGrain, Task> action) => services.FanOut.ForEach(
        _tickets.Length,
        services.Timing.CohortsAtOnce,
        at => IsLost ? Task.CompletedTask : action(at, services.Grains.Cohort(session.Id, at)));
}
