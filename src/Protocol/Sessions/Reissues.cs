namespace BlindMean.Protocol.Sessions;

/// <summary>
/// The invitations of a session or a series that have been replaced. A token is signed for a generation, which is 0 until its
/// invitation is replaced. No generation is given out twice, so a token that has stopped working never works again.
/// </summary>
/// <param name="Latest">The highest generation so far.</param>
/// <param name="Everyone">The generation of those who are not in <paramref name="Agents"/>.</param>
/// <param name="Agents">By an agent's index, or a member's number.</param>
public sealed record Reissues(int Latest, Reissue Everyone, IReadOnlyDictionary<int, Reissue> Agents)
{
    /// <summary>It bounds the record that holds them.</summary>
    public const int MaxAgents = 10_000;

    public static Reissues None { get; } = new(0, new Reissue(0, Request: null), new Dictionary<int, Reissue>());

    public int GenerationOf(int agent) => Agents.GetValueOrDefault(agent, Everyone).Generation;

    /// <param name="agent">Null for everyone.</param>
    /// <param name="request">Names the request. A repeat of the last one for that agent changes nothing.</param>
    public Reissues With(int? agent, string request)
    {
        var next = new Reissue(Latest + 1, request);
        if (agent is not { } one)
        {
            return Everyone.Request == request ? this : None with { Latest = next.Generation, Everyone = next };
        }

        if (Agents.GetValueOrDefault(one)?.Request == request)
        {
            return this;
        }

        if (Agents.Count >= MaxAgents && !Agents.ContainsKey(one))
        {
            throw new RefusedException(
                FaultCode.TooManyReissues,
                "agent",
                $"The invitations of {MaxAgents:N0} agents have been replaced one by one.",
                "Replace them all at once, with invitations/reissue-all.");
        }

        return this with { Latest = next.Generation, Agents = new Dictionary<int, Reissue>(Agents) { [one] = next } };
    }
}

public sealed record Reissue(int Generation, string? Request);
