using BlindMean.Grains.Agents;

namespace BlindMean.Grains.Cohorts;

/// <summary>
/// Stands between a session and up to <see cref="CohortLayout.Size"/> of its agents, so that no record and no fan-out
/// grows with the graph. It knows their places and who has done what, and never sees an input, a share or a masked value.
/// </summary>
[Alias("cohort"), GrainInterfaceType(Ids.CohortKind)]
public interface ICohortGrain : IGrainWithStringKey
{
    [Alias("lay-out")]
    Task LayOut(CohortLayout layout);

    [Alias("seat-of")]
    Task<Seat> SeatOf(int agent);

    [Alias("names")]
    [return: Immutable]
    Task<string[]> Names();

    /// <summary>Durably notes that the agent has done a step. False if that came too late.</summary>
    [Alias("mark")]
    Task<bool> Mark(Step step, int agent);

    [Alias("read-marks")]
    Task<Marks> ReadMarks();

    /// <summary>After this, <see cref="Marks.Joined"/> never changes.</summary>
    [Alias("close")]
    Task<Marks> Close();

    /// <summary>Has every agent mask and ready a run. Null means "not yet: ask again".</summary>
    /// <param name="included">This cohort's slice of the roster.</param>
    [Alias("prepare")]
    Task<Run?> Prepare(int epoch, [Immutable] byte[] included);

    /// <summary>False if the cohort or one of its agents has lost that run.</summary>
    [Alias("start")]
    Task<bool> Start(Run run);

    [Alias("watch")]
    Task<RunReport> Watch(Run run, TimeSpan wait);

    /// <summary>Has every agent erase what this ending does not keep. False means "not yet: ask again".</summary>
    [Alias("end")]
    Task<bool> End(Ending ending);
}

[GenerateSerializer, Alias("step")]
public enum Step
{
    /// <summary>The agent has stored its input, its upload or its key.</summary>
    Joined,

    /// <summary>A peer has stored its shares, or a helper its review.</summary>
    Exchanged,

    /// <summary>A peer or a helper has stored its masked value.</summary>
    Masked,
}

[GenerateSerializer, Alias("ending")]
public enum Ending
{
    Completed,
    Failed,
    Deleted,
}

/// <summary>One agent's place in its session.</summary>
/// <param name="Parent">The link towards the root of the spanning tree, or −1 at the root.</param>
/// <param name="DataKey">Encrypts the agent's secrets. Null once the session has ended.</param>
[GenerateSerializer, Immutable, Alias("seat")]
public sealed record Seat(
    [property: Id(0)] string Name,
    [property: Id(1)] int[] Neighbours,
    [property: Id(2)] int Parent,
    [property: Id(3)] int[] Children,
    [property: Id(4)] bool IsOpen,
    [property: Id(5)] byte[]? DataKey)
{
    public bool HasEnded => DataKey is null;

    public int LinkTo(int neighbour) => Array.BinarySearch(Neighbours, neighbour) is >= 0 and var link
        ? link
        : throw new ArgumentOutOfRangeException(nameof(neighbour), "Shares travel only along edges.");

    public override string ToString() => "[seat]";
}
