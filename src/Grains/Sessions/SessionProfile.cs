using BlindMean.Contracts;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Grains.Sessions;

/// <summary>A session's definition and what follows from it, shared by all in one process that work on that session.</summary>
public sealed class SessionProfile(string id, SessionDefinition definition, IGrainFactory grains)
{
    private const int CohortsAtOnce = 16;

    private readonly Lazy<LanePlan> _lanes = new(() => LanePlan.Restore(definition.Fields, definition.Participants));
    private Task<string[]>? _names;
    private Dictionary<string, int>? _indices;

    public string Id => id;

    public SessionDefinition Definition => definition;

    public LanePlan Lanes => _lanes.Value;

    /// <summary>Participants and helpers.</summary>
    public int Seats => definition.Participants + definition.Helpers.Count;

    public bool IsSealed => definition.Trust == Trust.Sealed;

    public bool HasHelpers => definition.Helpers.Count > 0;

    public bool IsPeerGraph => IsSealed && !HasHelpers;

    /// <summary>The index of the helper that the service plays, if it plays one.</summary>
    public int? ServiceHelper { get; } = definition.Helpers.ToList().IndexOf(SessionPlan.ServiceHelper) is >= 0 and var at
        ? definition.Participants + at
        : null;

    internal ParcelThrottle Throttle { get; } = new();

    internal int CohortCount => CohortLayout.CountFor(Seats);

    public Role RoleOf(int agent) => agent < definition.Participants ? Role.Participant : Role.Helper;

    /// <summary>Every agent's id by index, fetched from the cohorts on first use.</summary>
    public Task<string[]> Names() => _names is { IsFaulted: false, IsCanceled: false } names ? names : _names = FetchNames();

    public async Task<string[]> NamesOf(int[] agents)
    {
        var names = await Names();
        return Array.ConvertAll(agents, agent => names[agent]);
    }

    public async Task<Dictionary<string, int>> IndicesByName()
    {
        var names = await Names();
        return _indices ??= names.Index().ToDictionary(agent => agent.Item, agent => agent.Index, StringComparer.Ordinal);
    }

    /// <summary>The session's bitmap of one step.</summary>
    public async Task<byte[]> Marked(Step step) => Join(await AskCohorts(cohort => cohort.ReadMarks()), step);

    /// <returns>The bitmap of those who joined, which is now final.</returns>
    internal async Task<byte[]> CloseCohorts() => Join(await AskCohorts(cohort => cohort.Close()), Step.Joined);

    private byte[] Join(Marks[] marks, Step step)
    {
        var bitmap = new byte[marks.Length * CohortLayout.Size / 8];
        for (var cohort = 0; cohort < marks.Length; cohort++)
        {
            marks[cohort][step].CopyTo(bitmap, cohort * CohortLayout.Size / 8);
        }

        return bitmap[..((Seats + 7) / 8)];
    }

    private Task<T[]> AskCohorts<T>(Func<ICohortGrain, Task<T>> question) =>
        FanOut.Map(CohortCount, CohortsAtOnce, number => question(grains.Cohort(id, number)));

    // Run on the thread pool, because the task is shared and must not depend on the grain that happened to ask first.
    private Task<string[]> FetchNames() =>
        Task.Run(async () => (await AskCohorts(cohort => cohort.Names())).SelectMany(names => names).ToArray());
}
