namespace BlindMean.Protocol.Consensus;

/// <summary>
/// The paper's worst case for privacy: every agent learns every masked value, and adds them up for itself. Values spread along
/// the spanning tree, so each reaches each agent exactly once, in n(n − 1) messages, and the n-th value completes the sum.
/// </summary>
internal sealed class FloodConsensus(ConsensusNode node, byte[] masked) : IConsensus
{
    private readonly byte[] _sum = [.. masked];
    private int _known = 1;

    public byte[]? Total => _known == node.AgentCount ? _sum : null;

    public void Start(IOutbox outbox) => Spread(new(Kind.MaskedValue, node.Index, [.. _sum]), from: -1, outbox);

    public void Receive(int link, ConsensusMessage message, IOutbox outbox)
    {
        Spread(message, link, outbox);
        node.Ring.Add(_sum, message.Payload);
        _known++;
    }

    private void Spread(ConsensusMessage message, int from, IOutbox outbox)
    {
        if (node.Parent >= 0 && node.Parent != from)
        {
            outbox.Send(node.Parent, message);
        }

        outbox.SendToChildren(node, message, except: from);
    }
}
