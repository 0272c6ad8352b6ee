namespace BlindMean.Protocol.Consensus;

/// <summary>
/// Randomised pairwise averaging (Boyd, Ghosh, Prabhakar and Shah, "Randomized gossip algorithms", 2006), without clocks.
/// <list type="number">
/// <item>An agent's turn is one exchange with a random neighbour. Its next turn starts when that one ends.</item>
/// <item>The end that leads the link offers its estimate, the other replies with its own, and both move to the middle. An agent
/// that does not lead the link of its turn, or does not know yet, invites the offer.</item>
/// <item>An agent that awaits a reply keeps other offers waiting. Who leads is a total order, so waits form no cycle.</item>
/// <item>Polls run beside the exchanges, back to back: when one fails, a probe down the tree opens the next. An agent votes only
/// while it awaits no reply, and abstains unless every estimate that it has held since its last vote rounds alike.</item>
/// <item>The instant at which the root opened the poll lies between each agent's last vote and this one. At that instant the agent
/// held one of those estimates, or a reply that fixed one was on its way. So the votes describe one state of the network,
/// as <see cref="AveragingConsensus"/> needs, though nobody stopped to take it.</item>
/// </list>
/// </summary>
internal sealed class GossipConsensus : AveragingConsensus
{
    /// <summary>The turns that an agent takes before it votes, so that polls are a small part of the traffic.</summary>
    public const int MinTurnsPerPoll = 12;

    /// <summary>A brake: while a slow link holds up a poll, the rest of the graph must not use up the message budget.</summary>
    public const int MaxTurnsPerPoll = 24;

    private const int NoLink = -1;

    private readonly Random _random;
    private readonly bool[] _leads;
    private readonly LinkPool _offersToMake;
    private readonly Queue<(int Link, byte[] Estimate)> _offersToAnswer = [];
    private byte[] _vote;
    private int _turnLink = NoLink;
    private int _turns;
    private bool _awaitingReply;
    private bool _voted;

    public GossipConsensus(ConsensusNode node, byte[] masked)
        : base(node, masked)
    {
        // The agents of a run may share a seed, and must not all make the same choices.
        _random = new Random(node.Seed ^ (int)(node.Index * 0x9E3779B1));
        _leads = new bool[Degree];
        _offersToMake = new LinkPool(Degree, _random);
        _vote = Numbers.Round(Estimate);
    }

    public override void Start(IOutbox outbox) => Advance(outbox);

    protected override void Step(int link, ConsensusMessage message, IOutbox outbox)
    {
        switch (message.Kind)
        {
            case Kind.Invitation:
                // The busier end leads, because it can shuffle its partners. A hub that answered offers as they came would meet
                // its neighbours in the same order every time, and mix them as slowly as a ring.
                _leads[link] = (Degree, Node.Index).CompareTo((message.Tag, Node.Neighbours[link])) > 0;
                SeekExchange(link, outbox);
                break;
            case Kind.Offer:
                _offersToAnswer.Enqueue((link, message.Payload));
                break;
            case Kind.Reply:
                _awaitingReply = false;
                Average(link, message.Payload);
                break;
            case Kind.Probe:
                outbox.SendToChildren(Node, message);
                (_turns, _voted) = (0, false);
                break;
        }

        Advance(outbox);
    }

    protected override void PollFailed(IOutbox outbox) => Step(NoLink, new(Kind.Probe, 0, []), outbox);

    private void Advance(IOutbox outbox)
    {
        if (_awaitingReply)
        {
            return;
        }

        while (_offersToAnswer.TryDequeue(out var offer))
        {
            outbox.Send(offer.Link, new(Kind.Reply, 0, Estimate));
            Average(offer.Link, offer.Estimate);
        }

        if (!_voted && _turns >= MinTurnsPerPoll)
        {
            (var vote, _vote, _voted) = (_vote, Numbers.Round(Estimate), true);
            Vote(poll: 0, vote, outbox);

            // At the root that vote may have ended the run, or opened the next poll and made an offer.
            if (Total is not null || _awaitingReply)
            {
                return;
            }
        }

        if (_turnLink == NoLink && _turns < MaxTurnsPerPoll)
        {
            _turnLink = _random.Next(Degree);
            SeekExchange(_turnLink, outbox);
        }

        if (_offersToMake.TryDraw(out var link))
        {
            _awaitingReply = true;
            outbox.Send(link, new(Kind.Offer, 0, Estimate));
        }
    }

    private void SeekExchange(int link, IOutbox outbox)
    {
        if (_leads[link])
        {
            _offersToMake.Add(link);
        }
        else
        {
            outbox.Send(link, new(Kind.Invitation, Degree, []));
        }
    }

    private void Average(int link, byte[] other)
    {
        byte[] middle = [.. Estimate];
        Numbers.AddFlow(middle, Estimate, other, divisor: 2);
        Estimate = middle;
        if (_vote.Length > 0 && !Numbers.Round(middle).AsSpan().SequenceEqual(_vote))
        {
            _vote = [];
        }

        if (link == _turnLink)
        {
            (_turnLink, _turns) = (NoLink, _turns + 1);
        }
    }
}
