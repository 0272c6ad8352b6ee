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
    private readonly Run?[] _tickets = new Run?[CohortCount(session)];
    private readonly RunReport[] _reports = new RunReport[CohortCount(session)];
    private readonly bool[] _started = new bool[CohortCount(session)];
    private Sweeps? _sweeps;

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

        var (began, patience) = (services.Clock.GetTimestamp(), services.Timing.Patience);
        _sweeps ??= new Sweeps(session.Definition.NodeCount, number, patience, services.Clock);
        var isSweep = _sweeps.IsDue;
        await ForEachCohort(async (at, cohort) =>
        {
            var left = patience - services.Clock.GetElapsedTime(began);
            if (_reports[at].Total is null && (isSweep || left > TimeSpan.Zero))
            {
                _reports[at] = await cohort.Watch(_tickets[at]!.Value, left);
            }
        });

        var report = RunReport.Combine(_reports);
        if (isSweep)
        {
            _sweeps.Note(report);
        }

        IsLost = IsLost || report.Lost || _sweeps.HasStalled;
        return report;
    }

    private static int CohortCount(SessionProfile session) => CohortLayout.CountFor(session.Definition.NodeCount);

    private Task ForEachCohort(Func<int, ICohortGrain, Task> action) => services.FanOut.ForEach(
        _tickets.Length,
        services.Timing.CohortsAtOnce,
        at => IsLost ? Task.CompletedTask : action(at, services.Grains.Cohort(session.Id, at)));
}
