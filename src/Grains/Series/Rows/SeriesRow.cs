using BlindMean.Contracts;
using BlindMean.Protocol.Series;

namespace BlindMean.Grains.Series;

/// <summary>What a series keeps of a session for good. Only the row of one that has ended is stored.</summary>
public sealed record SeriesRow
{
    public required int Number { get; init; }

    /// <summary>The version of its graph.</summary>
    public required int Graph { get; init; }

    public required SessionState State { get; init; }

    public required DateTimeOffset OpenedAt { get; init; }

    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>The JSON of the result as the session published it. The total behind it is not kept.</summary>
    public Attachment? Result { get; init; }

    /// <summary>With a result: the bitmap of those who count in it. A neighbouring result may arrive at any later time.</summary>
    public Attachment? Roster { get; init; }

    public Failure? Failure { get; init; }

    /// <summary>How its roster differs from that of the nearest earlier result, if that is a risk.</summary>
    public RosterChange? Change { get; init; }

    internal static SeriesRow Of(OpenedSession session, SessionState state) =>
        new() { Number = session.Number, Graph = session.Graph, State = state, OpenedAt = session.At };
}

/// <param name="Next">The number to go on from; null if no row of the range is left.</param>
[Immutable]
public sealed record RowBatch(SeriesRow[] Rows, int? Next) : IJsonMessage;
