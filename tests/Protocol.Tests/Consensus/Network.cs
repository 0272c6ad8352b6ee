using BlindMean.Contracts;
using BlindMean.Protocol.Consensus;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Protocol.Tests.Consensus;

public enum Schedule
{
    /// <summary>Messages arrive in the order in which they were sent.</summary>
    Fifo,

    /// <summary>Each message takes a random time.</summary>
    Random,

    /// <summary>As random, but one link takes a thousand times as long.</summary>
    Starved,
}

/// <summary>A host in memory: each link delivers once and in order, after delays that a seed decides.</summary>
internal sealed class Network : IOutbox
{
    private readonly PriorityQueue<(int From, int To, ConsensusMessage Message), (double Due, long Order)> _inFlight = new();
    private readonly Graph _graph;
    private readonly Schedule _schedule;
    private readonly Random _random;
    private readonly double[][] _lastDue;
    private readonly (int From, int To) _starved;
    private double _now;
    private int _running;

    public Network(ConsensusAlgorithm algorithm, Sample sample, Schedule schedule, int seed)
    {
        (_graph, _schedule, _random) = (sample.Graph, schedule, new Random(seed));
        _starved = _graph.Edges().ElementAt(_random.Next(_graph.EdgeCount));
        _lastDue = [.. Enumerable.Range(0, _graph.AgentCount).Select(agent => new double[_graph.DegreeOf(agent)])];
        var parents = SpanningTree.Parents(_graph);
        Agents = [.. sample.Masked.Select((masked, agent) =>
        {
            var neighbours = _graph.NeighboursOf(agent).ToArray();
            int[] children = [.. Enumerable.Range(0, neighbours.Length).Where(link => parents[neighbours[link]] == agent)];
            var parent = Array.IndexOf(neighbours, parents[agent]);
            var seat = new ConsensusNode(agent, parents.Length, neighbours, parent, children, sample.Ring, sample.SumBits, seed);
            return Algorithms.Create(algorithm, seat, masked);
        })];
    }

    public IConsensus[] Agents { get; }

    public long Messages { get; private set; }

    /// <summary>Sees each message as it is sent, with its sender and its recipient.</summary>
    public Action<int, int, ConsensusMessage> Sent { get; init; }

    /// <summary>Delivers until nothing is left, also to agents that have finished.</summary>
    public Network Run()
    {
        for (_running = 0; _running < Agents.Length; _running++)
        {
            Agents[_running].Start(this);
        }

        while (_inFlight.TryDequeue(out var next, out var time))
        {
            (_now, _running) = (time.Due, next.To);
            Agents[next.To].Receive(_graph.NeighboursOf(next.To).BinarySearch(next.From), next.Message, this);
        }

        return this;
    }

    public void Send(int link, ConsensusMessage message)
    {
        Assert.True(++Messages <= Limits.Default.MaxMessages, "The run passed the default budget.");
        var to = _graph.NeighboursOf(_running)[link];
        var delay = _schedule == Schedule.Fifo ? 1 : -Math.Log(1 - _random.NextDouble());
        if (_schedule == Schedule.Starved && (Math.Min(_running, to), Math.Max(_running, to)) == _starved)
        {
            delay *= 1000;
        }

        var due = _lastDue[_running][link] = Math.Max(_lastDue[_running][link], _now + delay);
        _inFlight.Enqueue((_running, to, message), (due, Messages));
        Sent?.Invoke(_running, to, message);
    }
}
