using System.Runtime.InteropServices;

namespace BlindMean.Protocol.Consensus;

/// <summary>
/// The stopping rule of gossip and linear iteration. Their estimates only approach the sum, and "close" is not enough: modulo 1,
/// an error of one step turns the smallest sum into the largest. So the agents hold polls until one is a proof.
/// <list type="number">
/// <item>The estimates always have the same mean, and it is a whole number: the sum (see <see cref="FixedPoint"/>).</item>
/// <item>In a poll each agent votes for its rounded estimate, or abstains. The algorithm sees to it that the votes of one poll
/// describe one state of the whole network.</item>
/// <item>Votes merge on their way up the tree: equal ones stay, and any difference or abstention becomes an abstention.</item>
/// <item>If a vote for S survives at the root, the smallest and the largest estimate both round to S. The mean lies between
/// them and is whole, so it is S. The root sends it down the tree.</item>
/// </list>
/// Nothing here depends on the inputs being in range, so a run ends whatever the masked values are.
/// </summary>
internal abstract class AveragingConsensus : IConsensus
{
    private readonly Dictionary<int, (int Count, byte[] Vote)> _polls = [];

    protected AveragingConsensus(ConsensusNode node, byte[] masked)
    {
        Node = node;
        Numbers = FixedPoint.For(node);
        Estimate = Numbers.FirstEstimate(masked);
    }

    public byte[]? Total { get; private set; }

    protected ConsensusNode Node { get; }

    protected int Degree => Node.Neighbours.Length;

    protected FixedPoint Numbers { get; }

    /// <summary>Replaced and never changed, because it is sent as it is.</summary>
    protected byte[] Estimate { get; set; }

    public abstract void Start(IOutbox outbox);

    public void Receive(int link, ConsensusMessage message, IOutbox outbox)
    {
        if (Total is not null)
        {
            return;
        }

        switch (message.Kind)
        {
            case Kind.Total:
                Finish(message.Payload, outbox);
                break;
            case Kind.Vote:
                Vote(message.Tag, message.Payload, outbox);
                break;
            default:
                Step(link, message, outbox);
                break;
        }
    }

    /// <summary>Takes a message of the algorithm's own.</summary>
    protected abstract void Step(int link, ConsensusMessage message, IOutbox outbox);

    /// <summary>Tells the root that a poll proved nothing.</summary>
    protected virtual void PollFailed(IOutbox outbox)
    {
    }

    /// <summary>Counts this agent's vote, or a child's. An empty one abstains.</summary>
    protected void Vote(int poll, byte[] vote, IOutbox outbox)
    {
        ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(_polls, poll, out var open);
        var merged = !open || vote.AsSpan().SequenceEqual(tally.Vote) ? vote : [];
        tally = (tally.Count + 1, merged);
        if (tally.Count <= Node.Children.Length)
        {
            return;
        }

        _polls.Remove(poll);
        if (Node.Parent >= 0)
        {
            outbox.Send(Node.Parent, new(Kind.Vote, poll, merged));
        }
        else if (merged.Length > 0)
        {
            Finish(Numbers.ToTotal(merged), outbox);
        }
        else
        {
            PollFailed(outbox);
        }
    }

    private void Finish(byte[] total, IOutbox outbox)
    {
        outbox.SendToChildren(Node, new(Kind.Total, 0, total));
        Total = total;
    }
}
