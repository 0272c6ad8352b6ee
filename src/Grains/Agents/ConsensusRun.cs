using BlindMean.Grains.Scheduling;
using BlindMean.Protocol.Consensus;

namespace BlindMean.Grains.Agents;

/// <summary>
/// Hosts one agent's state machine for one epoch, and turns grain calls, which may be lost, repeated or late, into the
/// links that the machine expects: each message once and in order. A link numbers its messages and keeps one parcel in
/// flight until it is acknowledged. Nothing here is stored.
/// </summary>
internal sealed class ConsensusRun(Run id, ConsensusNode node, IConsensus machine, ParcelPost post) : IOutbox
{
    private const int ParcelBytes = 256 * 1024;

    private readonly Link?[] _links = new Link[node.Neighbours.Length];

    /// <summary>Messages from neighbours that started first.</summary>
    private List<(int Link, ConsensusMessage Message)>? _early;
    private bool _hasStarted;
    private TaskCompletionSource? _ended;
    private long _sent;
    private long _unacknowledged;
    private volatile bool _lost;

    public Run Id => id;

    public bool IsLost => _lost;

    /// <summary>How many messages wait for this agent to start.</summary>
    public int Early => _early?.Count ?? 0;

    private bool HasEnded => _lost || (machine.Total is not null && _unacknowledged == 0);

    public bool Start()
    {
        if (!_hasStarted && !_lost)
        {
            _hasStarted = true;
            machine.Start(this);
            _early?.ForEach(waiting => Hand(waiting.Link, waiting.Message));
            _early = null;
        }

        return !_lost;
    }

    public bool Receive(Parcel parcel)
    {
        var position = Array.BinarySearch(node.Neighbours, parcel.From);
        var link = LinkAt(position);
        if (_lost || parcel.Sequence > link.Received)
        {
            // A gap means that an earlier activation took the missing messages.
            return false;
        }

        for (var i = link.Received - parcel.Sequence; i < parcel.Letters.Length; i++, link.Received++)
        {
            Hand(position, new ConsensusMessage(parcel.Letters[i].Kind, parcel.Letters[i].Tag, parcel.Letters[i].Payload));
        }

        return true;
    }

    public async Task<RunReport> Watch(TimeSpan wait, TimeProvider clock)
    {
        if (Start() && !HasEnded)
        {
            _ended ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            await _ended.Task.EndsWithin(wait, clock);
        }

        return new RunReport(_lost, _sent, HasEnded ? machine.Total : null);
    }

    public void Abandon()
    {
        _lost = true;
        SignalIfEnded();
    }

    void IOutbox.Send(int link, ConsensusMessage message)
    {
        _sent++;
        _unacknowledged++;
        var state = LinkAt(link);
        var idle = state.Waiting is null;
        (state.Waiting ??= new(1)).Enqueue(new Letter(message.Kind, message.Tag, message.Payload));
        if (idle)
        {
            Drain(state, node.Neighbours[link]).Ignore();
        }
    }

    private void Hand(int link, ConsensusMessage message)
    {
        if (!_hasStarted)
        {
            (_early ??= new(1)).Add((link, message));
        }
        else if (machine.Total is null)
        {
            machine.Receive(link, message, this);
            SignalIfEnded();
        }
    }

    private async Task Drain(Link link, int neighbour)
    {
        var waiting = link.Waiting!;
        while (waiting.Count > 0 && !_lost)
        {
            var letters = new Letter[Math.Min(waiting.Count, 1 + (ParcelBytes / (1 + node.Ring.ByteLength)))];
            for (var i = 0; i < letters.Length; i++)
            {
                letters[i] = waiting.Dequeue();
            }

            if (!await post.Send(this, neighbour, new Parcel(id.Epoch, node.Index, link.Acknowledged, letters)))
            {
                _lost = true;
            }

            link.Acknowledged += letters.Length;
            _unacknowledged -= letters.Length;
        }

        link.Waiting = null;
        SignalIfEnded();
    }

    private void SignalIfEnded()
    {
        if (HasEnded)
        {
            _ended?.TrySetResult();
        }
    }

    private Link LinkAt(int position) => _links[position] ??= new Link();

    private sealed class Link
    {
        /// <summary>The letters not yet sent. Not null while <see cref="Drain"/> is at work.</summary>
        public Queue<Letter>? Waiting { get; set; }

        public long Acknowledged { get; set; }

        public long Received { get; set; }
    }
}
