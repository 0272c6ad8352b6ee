namespace BlindMean.Grains.Cohorts;

/// <summary>The ids of a session's participants and helpers, by index.</summary>
public sealed class AgentNames(string[] names)
{
    private Dictionary<string, int>? _indices;

    public IReadOnlyDictionary<string, int> Indices =>
        _indices ??= names.Index().ToDictionary(agent => agent.Item, agent => agent.Index, StringComparer.Ordinal);

    public string this[int index] => names[index];

    public string[] Of(IEnumerable<int> agents) => [.. agents.Select(agent => names[agent])];
}
