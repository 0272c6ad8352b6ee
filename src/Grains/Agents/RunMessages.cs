using BlindMean.Protocol.Consensus;

namespace BlindMean.Grains.Agents;

/// <summary>
/// Names one activation's part in one attempt at consensus. An activation draws a random ticket when it is prepared, and
/// starts only when it is shown that ticket. Its cohort keeps the first ticket that it got. So an agent that lost its memory,
/// and was prepared again by a late message, is never started in that epoch, and cannot add its value twice.
/// </summary>
[GenerateSerializer, Immutable, Alias("run")]
public readonly record struct Run([property: Id(0)] int Epoch, [property: Id(1)] Guid Ticket)
{
    internal static Run New(int epoch) => new(epoch, Guid.NewGuid());
}

/// <param name="Messages">Consensus messages sent so far.</param>
/// <param name="Total">The sum of the inputs, once learned and passed on.</param>
[GenerateSerializer, Immutable, Alias("run-report")]
public readonly record struct RunReport([property: Id(0)] bool Lost, [property: Id(1)] long Messages, [property: Id(2)] byte[]? Total)
{
    internal static RunReport OfLost => new(true, 0, null);

    /// <summary>The report of a group. It has a total once every member has; members that disagree make the run count as lost.</summary>
    internal static RunReport Combine(IReadOnlyList<RunReport> reports)
    {
        var first = reports[0].Total;
        var done = reports.All(report => report.Total is not null);
        var lost = reports.Any(report => report.Lost || (done && !report.Total.AsSpan().SequenceEqual(first)));
        return new RunReport(lost, reports.Sum(report => report.Messages), done && !lost ? first : null);
    }
}

/// <summary>Consecutive messages on one link, the first of which has the number <paramref name="Sequence"/>.</summary>
[GenerateSerializer, Immutable, Alias("parcel")]
public sealed record Parcel(
    [property: Id(0)] int Epoch, [property: Id(1)] int From, [property: Id(2)] long Sequence, [property: Id(3)] Letter[] Letters);

/// <summary>A <see cref="ConsensusMessage"/> in transit.</summary>
[GenerateSerializer, Immutable, Alias("letter")]
public readonly record struct Letter([property: Id(0)] byte Kind, [property: Id(1)] int Tag, [property: Id(2)] byte[] Payload);
