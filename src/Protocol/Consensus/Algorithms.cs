using BlindMean.Contracts;

namespace BlindMean.Protocol.Consensus;

/// <summary>The ways to add up the masked values. The paper's second phase may be any of them.</summary>
public static class Algorithms
{
    /// <summary>
    /// One agent's state machine. Every agent ends with the same total, which is the sum of the inputs if that fits
    /// <see cref="ConsensusNode.SumBits"/>. If it does not fit, the run still ends, and only those low bits are to be trusted.
    /// </summary>
    /// <param name="masked">The agent's masked value, which is not changed. It may be sent as it is.</param>
    public static IConsensus Create(ConsensusAlgorithm algorithm, ConsensusNode node, byte[] masked)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(masked.Length, node.Ring.ByteLength);
        return algorithm switch
        {
            ConsensusAlgorithm.Tree => new TreeConsensus(node, masked),
            ConsensusAlgorithm.Gossip => new GossipConsensus(node, masked),
            ConsensusAlgorithm.Linear => new LinearConsensus(node, masked),
            ConsensusAlgorithm.Flood => new FloodConsensus(node, masked),
            _ => throw new ArgumentOutOfRangeException(nameof(algorithm)),
        };
    }
}
