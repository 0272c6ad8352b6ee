using BlindMean.Contracts;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Grains.Series;

/// <summary>What never changes about a series.</summary>
[Immutable]
public sealed record SeriesDefinition : IJsonMessage
{
    public required string Tenant { get; init; }

    /// <summary>With its defaults filled in, and an empty graph. A new graph is checked against it.</summary>
    public required SeriesSpec Spec { get; init; }

    /// <summary>Null in a hosted series.</summary>
    public SeriesTerms? Terms { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>Signs the members' tokens. Encrypted in the store.</summary>
    public byte[] TokenKey { get; init; } = [];

    internal static IRecordFormat<SeriesDefinition> Format { get; } = new JsonFormat<SeriesDefinition>("definition");

    public override string ToString() => "[series definition]";
}

/// <summary>Where a series stands. A write of this record is what makes any change to the series count.</summary>
[Immutable]
public sealed record SeriesState : IJsonMessage
{
    /// <summary>Deleted, and still erasing its sessions and records.</summary>
    public bool IsDeleted { get; init; }

    /// <summary>The version of the graph that the next session gets, from 1.</summary>
    public required int Graph { get; init; }

    /// <summary>The highest number that has had a session.</summary>
    public int? Current { get; init; }

    /// <summary>How many sessions it has opened.</summary>
    public int Opened { get; init; }

    /// <summary>The sessions that have no row yet, by ascending number.</summary>
    public OpenedSession[] Unfinished { get; init; } = [];

    /// <summary>How many sessions have a row.</summary>
    public int Ended { get; init; }

    /// <summary>How many of those have been erased, which happens in the order in which they ended.</summary>
    public int Expired { get; init; }

    /// <summary>The members' invitations that have been replaced.</summary>
    public Reissues? Reissues { get; init; }

    /// <summary>About what its graphs and rows take.</summary>
    public long StoredBytes { get; init; }

    internal static IRecordFormat<SeriesState> Format { get; } = new JsonFormat<SeriesState>("state");

    internal OpenedSession? UnfinishedWith(int number) => Array.Find(Unfinished, session => session.Number == number);
}

/// <summary>The decision to open a session. It is stored before the session is, and has all that is needed to create it.</summary>
/// <param name="KeyHash">Without a schedule: names the request, so that a repeat of it opens no second session.</param>
public sealed record OpenedSession(int Number, int Graph, DateTimeOffset At, string? KeyHash);

/// <summary>In a session's definition: its series, its number, and the version of its graph.</summary>
public sealed record SeriesSlot(string Id, int Number, int Graph);
