namespace BlindMean.Protocol.Consensus;

/// <summary>
/// Convergecast and broadcast. Each agent sends its parent the sum of its subtree's masked values; the root's sum is the total,
/// which goes back down. That is one message each way on each link of the tree: 2(n − 1).
/// </summary>
internal sealed class TreeConsensus(ConsensusNode node, byte[] masked) : IConsensus
{
    private byte[] _sum = masked;
    private int _awaited = node.Children.Length;

    public byte[]? Total { get; private set; }

    public void Start(IOutbox outbox) => PassOnIfComplete(outbox);

    public void Receive(int link, ConsensusMessage message, IOutbox outbox)
    {
        if (message.Kind == Kind.Total)
        {
            Finish(message.Payload, outbox);
            return;
        }

        // Only an agent with children needs a copy to add to.
        _sum = _awaited == node.Children.Length ? [.. _sum] : _sum;
        node.Ring.Add(_sum, message.Payload);
        _awaited--;
        PassOnIfComplete(outbox);
    }

    private void PassOnIfComplete(IOutbox outbox)
    {
        if (_awaited > 0)
        {
            return;
        }

        if (node.Parent < 0)
        {
            Finish(_sum, outbox);
        }
        else
        {
            outbox.Send(node.Parent, new(Kind.Subtotal, 0, _sum));
        }

        // A sum can be megabytes long, and the wait for the total is most of the run.
        _sum = [];
    }

    private void Finish(byte[] total, IOutbox outbox)
    {
        outbox.SendToChildren(node, new(Kind.Total, 0, total));
        Total = total;
    }
}
