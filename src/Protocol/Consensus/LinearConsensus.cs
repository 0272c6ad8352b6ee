namespace BlindMean.Protocol.Consensus;

/// <summary>
/// Linear iteration with Metropolis weights (Xiao and Boyd, "Fast linear iterations for distributed averaging", 2004).
/// <list type="number">
/// <item>In each round an agent sends every neighbour its estimate and its degree.</item>
/// <item>Across each link flows the difference of the two estimates, divided by 1 + the larger degree.</item>
/// <item>An agent that has heard from all its neighbours starts its next round, so a neighbour is at most one round ahead.</item>
/// <item>Every <see cref="RoundsPerPoll"/>-th round is a poll. Both ends of a link count its flow in the same round, so the
/// estimates of one round are one state of the network, as <see cref="AveragingConsensus"/> needs, whenever each was held.</item>
/// </list>
/// </summary>
internal sealed class LinearConsensus(ConsensusNode node, byte[] masked) : AveragingConsensus(node, masked)
{
    public const int RoundsPerPoll = 8;

    private readonly List<ConsensusMessage> _early = [];
    private byte[] _next = [];
    private int _round;
    private int _awaited;

    private byte RoundKind => int.IsEvenInteger(_round) ? Kind.EvenRound : Kind.OddRound;

    public static int Divisor(int degree, int otherDegree) => 1 + Math.Max(degree, otherDegree);

    public override void Start(IOutbox outbox) => BeginRound(outbox);

    protected override void Step(int link, ConsensusMessage message, IOutbox outbox)
    {
        if (message.Kind != RoundKind)
        {
            _early.Add(message);
            return;
        }

        Absorb(message);
        if (_awaited > 0)
        {
            return;
        }

        Estimate = _next;
        if (++_round % RoundsPerPoll == 0)
        {
            Vote(_round, Numbers.Round(Estimate), outbox);
        }

        if (Total is null)
        {
            BeginRound(outbox);
        }
    }

    private void BeginRound(IOutbox outbox)
    {
        (_next, _awaited) = ([.. Estimate], Degree);
        for (var link = 0; link < Degree; link++)
        {
            outbox.Send(link, new(RoundKind, Degree, Estimate));
        }

        // These cannot complete the round: the neighbour that completed the last one is not among them.
        foreach (var message in _early)
        {
            Absorb(message);
        }

        _early.Clear();
    }

    private void Absorb(ConsensusMessage message)
    {
        Numbers.AddFlow(_next, Estimate, message.Payload, Divisor(Degree, message.Tag));
        _awaited--;
    }
}
