using System.Runtime.CompilerServices;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Cohorts;

/// <summary>Asks all of a session's cohorts, and joins their answers.</summary>
public sealed class SessionCohorts(IGrainFactory grains, FanOut fanOut)
{
    private const int CohortsAtOnce = 16;

    /// <summary>Names never change, so they are kept for as long as their session's profile is.</summary>
    private readonly ConditionalWeakTable<SessionProfile, StrongBox<Task<AgentNames>?>> _names = [];

    // On the thread pool, because the task is shared and must not depend on the grain that happened to ask first.
    public Task<AgentNames> Names(SessionProfile session) =>
        Restart.IfFailed(ref _names.GetOrCreateValue(session).Value, () => Task.Run(() => FetchNames(session)));

    /// <summary>Those who have sent their input, their upload or their key.</summary>
    public async Task<AgentSet> Joined(SessionProfile session) => SessionMarks.Join(await ReadMarks(session))[Step.Joined];

    /// <summary>The same for some of the agents. It asks only their cohorts.</summary>
    public async Task<HashSet<int>> JoinedAmong(SessionProfile session, IEnumerable<int> agents)
    {
        var groups = agents.GroupBy(agent => agent / CohortLayout.Size).ToList();
        var marks = await fanOut.Map(groups.Count, CohortsAtOnce, at => grains.Cohort(session.Id, groups[at].Key).ReadMarks());
        return [.. groups.SelectMany((group, at) => group.Where(agent => marks[at][Step.Joined].Has(agent % CohortLayout.Size)))];
    }

    internal Task<Marks[]> ReadMarks(SessionProfile session) => Ask(session, cohort => cohort.ReadMarks());

    /// <summary>After this, nobody else joins.</summary>
    internal Task<Marks[]> Close(SessionProfile session) => Ask(session, cohort => cohort.Close());

    internal Task ForgetDeadline(SessionProfile session) => fanOut.ForEach(
        CohortLayout.CountFor(session.Definition.NodeCount), CohortsAtOnce, number => grains.Cohort(session.Id, number).ForgetDeadline());

    private async Task<AgentNames> FetchNames(SessionProfile session)
    {
        var names = await Ask(session, cohort => cohort.Names());
        return new AgentNames([.. names.SelectMany(cohort => cohort)]);
    }

    private Task<T[]> Ask<T>(SessionProfile session, Func<ICohortGrain, Task<T>> question) => fanOut.Map(
        CohortLayout.CountFor(session.Definition.NodeCount), CohortsAtOnce, number => question(grains.Cohort(session.Id, number)));
}
