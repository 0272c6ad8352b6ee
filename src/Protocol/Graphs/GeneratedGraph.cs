namespace BlindMean.Protocol.Graphs;

/// <summary>
/// The graph for a bare list of agents: a circulant, in which agent i is linked to i ± each offset, modulo the number of
/// agents. Sealed clients rebuild it from the roster, so the offsets are part of the protocol; docs/graphs.md specifies them.
/// </summary>
/// <remarks>
/// Boesch and Tindell (Circulants and their connectivities, 1984): with h offsets on n agents the connectivity is the full 2h
/// unless, for some n = m · d with d ≥ 2, the ± offsets take r nonzero values modulo m with r &lt; m − 1 and r · d &lt; 2h.
/// For d = 2, offsets below n / 2 already give r ≥ h. For d ≥ 3, the run of offsets 1 to ⌈h / 3⌉ gives r = m − 1 or
/// r ≥ 2h / 3. The other offsets are therefore free, and grow geometrically to keep the diameter small.
/// </remarks>
public static class GeneratedGraph
{
    private const int FewestOffsets = 3;

    /// <summary>The list with generated edges, or a refusal that names <paramref name="place"/>.</summary>
    public static NamedGraph Link(NamedGraph list, int tolerate, Limits limits, string place)
    {
        var agents = list.Names.Count;
        Tolerance.RequireNotNegative(tolerate, place);
        return tolerate <= agents - 2 && EdgeCount(agents, tolerate) <= limits.MaxEdges
            ? list with { Graph = Create(agents, tolerate) }
            : throw new RefusedException(
                FaultCode.GraphTooWeak,
                place,
                $"No graph of {agents:N0} agents and at most {limits.MaxEdges:N0} edges withstands a coalition of {tolerate:N0}.",
                "Lower tolerate, or list more agents.");
    }

    public static Graph Create(int agents, int tolerate)
    {
        var offsets = Offsets(agents, tolerate);
        var edges = Enumerable.Range(0, agents).SelectMany(_ => offsets, (agent, offset) => (agent, (agent + offset) % agents));
        return Graph.FromEdges(agents, edges);
    }

    /// <summary>Also every agent's degree. Above <paramref name="tolerate"/> whenever there are tolerate + 2 agents or more.</summary>
    public static int Connectivity(int agents, int tolerate)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(agents);
        ArgumentOutOfRangeException.ThrowIfNegative(tolerate);
        return (int)Math.Min(Math.Max(0, agents - 1), 2L * Math.Max(FewestOffsets, (tolerate / 2) + 1));
    }

    public static long EdgeCount(int agents, int tolerate) => (long)agents * Connectivity(agents, tolerate) / 2;

    /// <summary>In ascending order, without building the graph.</summary>
    public static int[] NeighboursOf(int agent, int agents, int tolerate)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)agent, (uint)agents, nameof(agent));
        var steps = Offsets(agents, tolerate).SelectMany(offset => new[] { offset, agents - offset });
        return [.. steps.Select(step => (agent + step) % agents).Distinct().Order()];
    }

    private static int[] Offsets(int agents, int tolerate)
    {
        var degree = Connectivity(agents, tolerate);
        if (degree >= agents - 1)
        {
            return [.. Enumerable.Range(1, agents / 2)];
        }

        var count = degree / 2;
        var run = (count + 2) / 3;
        var ratio = 2;
        while (!Spans(agents, run, ratio, count - run + 1))
        {
            ratio++;
        }

        var offsets = new int[count];
        for (var i = 0; i < count; i++)
        {
            var leavingRoomForTheRest = ((agents - 1) / 2) - (count - 1 - i);
            offsets[i] = i < run ? i + 1 : (int)Math.Min((long)offsets[i - 1] * ratio, leavingRoomForTheRest);
        }

        return offsets;
    }

    /// <summary>Whether start · ratio^power ≥ agents.</summary>
    private static bool Spans(int agents, long start, int ratio, int power)
    {
        for (; power > 0 && start < agents; power--)
        {
            start *= ratio;
        }

        return start >= agents;
    }
}
