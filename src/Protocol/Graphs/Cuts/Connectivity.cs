namespace BlindMean.Protocol.Graphs.Cuts;

/// <summary>What is known of the fewest agents whose removal splits a connected graph.</summary>
/// <param name="Proven">No smaller cut exists. For a complete graph, one less than its agents.</param>
/// <param name="Cut">The smallest cut found, ascending; empty for a complete graph.</param>
internal sealed record Connectivity(int Proven, int[] Cut)
{
    /// <summary>Degrees up to this are settled in one stage.</summary>
    private const int FirstStage = 6;

    public bool IsExact => Cut.Length <= Proven;

    /// <param name="graph">A connected graph.</param>
    /// <param name="cutAgents">Its single-agent cuts.</param>
    /// <param name="known">A lower bound that needs no proof.</param>
    /// <param name="enough">The search stops once this much is proven.</param>
    public static Connectivity Of(Graph graph, int[] cutAgents, WorkBudget budget, int known = 0, int enough = int.MaxValue)
    {
        var loneliest = Enumerable.Range(0, graph.AgentCount).MinBy(graph.DegreeOf);
        if (graph.DegreeOf(loneliest) == graph.AgentCount - 1)
        {
            return new Connectivity(graph.AgentCount - 1, []);
        }

        // An agent's neighbours are the cut to beat, and on a tie the more telling one: they learn its very value.
        var cut = graph.NeighboursOf(loneliest).ToArray();
        if (cutAgents.Length > 0)
        {
            return new Connectivity(1, cut.Length == 1 ? cut : [cutAgents[0]]);
        }

        // A test proves nothing until it ends, so k doubles in stages: when the budget runs out, the last stage stands.
        var proven = Math.Max(2, known);
        var random = new Random(0);
        while (proven < Math.Min(cut.Length, enough))
        {
            var search = new CutSearch(graph, NextStage(proven, Math.Min(cut.Length, enough)), random, budget);
            foreach (var failure in search.Failures())
            {
                cut = failure.Cut();
                search.Required = cut.Length;
                if (cut.Length == proven)
                {
                    break;
                }
            }

            if (budget.IsExhausted)
            {
                break;
            }

            proven = search.Required;
        }

        return new Connectivity(proven, cut);
    }

    private static int NextStage(int proven, int goal)
    {
        while (goal > Math.Max(FirstStage, 2 * proven))
        {
            goal = (goal + 1) / 2;
        }

        return goal;
    }
}
