namespace BlindMean.Protocol.Forms;

/// <summary>What an agent has done. Its cohort stores a mark for each step. The numbers travel between silos, and stay.</summary>
public enum Step
{
    /// <summary>The agent has stored its input, its upload or its key.</summary>
    Joined = 0,

    /// <summary>A peer has stored its shares, or a helper its review.</summary>
    Exchanged = 1,

    /// <summary>A peer or a helper has stored its masked value.</summary>
    Masked = 2,

    /// <summary>A peer has stored the pieces that undo its neighbours' masks.</summary>
    Released = 3,
}

/// <summary>What the agents have done, gathered before a session decides its next status. None of it is secret.</summary>
/// <param name="Marks">For each step, those who have done it.</param>
public sealed record Facts(IReadOnlyDictionary<Step, AgentSet> Marks)
{
    /// <summary>The participants whom any helper's review names.</summary>
    public IReadOnlyList<int> Undecryptable { get; init; } = [];

    public AgentSet this[Step step] => Marks.GetValueOrDefault(step, AgentSet.Empty);
}
