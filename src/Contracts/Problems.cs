namespace BlindMean.Contracts;

/// <summary>One thing wrong with a request or a file. It never quotes a private value.</summary>
/// <param name="Code">A stable name for the kind of fault.</param>
/// <param name="Place">Where it is: a JSON path, or a line, row or cell.</param>
/// <param name="Message">What is wrong, as a sentence.</param>
/// <param name="Fix">What to do about it, as a sentence.</param>
public sealed record Fault(string Code, string Place, string Message, string Fix);

/// <summary>An RFC 9457 problem: the body of every error.</summary>
public sealed record Problem
{
    /// <summary>A URI for the kind of problem.</summary>
    public string? Type { get; init; }

    /// <summary>The kind of problem, in words.</summary>
    public required string Title { get; init; }

    /// <summary>The HTTP status.</summary>
    public required int Status { get; init; }

    /// <summary>A stable name to branch on. With several faults, the first one's.</summary>
    public required string Code { get; init; }

    /// <summary>The faults and their fixes, in one text.</summary>
    public required string Detail { get; init; }

    /// <summary>Every fault, up to 100.</summary>
    public IReadOnlyList<Fault> Errors { get; init; } = [];

    /// <summary>With <c>graph-too-weak</c>: agents that could split the graph.</summary>
    public IReadOnlyList<string>? Cut { get; init; }

    /// <summary>With <c>quota-exceeded</c>: false if the tenant must make room first, so that waiting is of no use.</summary>
    public bool? Retryable { get; init; }
}
