using BlindMean.Protocol.Rings;

namespace BlindMean.Protocol.Consensus;

/// <summary>
/// One agent's part in adding up the masked values: a state machine with no clock and no storage. Its host calls it from
/// one thread, calls <see cref="Start"/> first, and hands over each neighbour's messages once and in order, however late.
/// If any agent loses its state, the host abandons the run and starts every agent afresh.
/// </summary>
public interface IConsensus
{
    /// <summary>The sum of the inputs, once this agent has proof of it. Whatever it still has to send is sent by then.</summary>
    byte[]? Total { get; }

    void Start(IOutbox outbox);

    /// <param name="link">The sender's position in <see cref="ConsensusNode.Neighbours"/>.</param>
    void Receive(int link, ConsensusMessage message, IOutbox outbox);
}

public interface IOutbox
{
    /// <param name="link">The recipient's position in <see cref="ConsensusNode.Neighbours"/>.</param>
    void Send(int link, ConsensusMessage message);
}

/// <summary>Each algorithm gives the kind and the tag their meaning. Nobody changes a payload once it is sent.</summary>
public readonly record struct ConsensusMessage(byte Kind, int Tag, byte[] Payload);

/// <summary>All that one agent knows of the run.</summary>
/// <param name="Neighbours">Their indices, ascending.</param>
/// <param name="Parent">The link towards the root of the spanning tree, or −1 at the root.</param>
/// <param name="Children">The links away from the root.</param>
/// <param name="SumBits">For each lane, the low bits that hold the sum of the inputs.</param>
/// <param name="Seed">Drives the algorithm's random choices, which are not secret.</param>
public sealed record ConsensusNode(
    int Index, int AgentCount, int[] Neighbours, int Parent, int[] Children, Ring Ring, ReadOnlyMemory<byte> SumBits, int Seed);
