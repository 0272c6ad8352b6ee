using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Tests.Forms;

/// <summary>One session's rounds with no grain, store or clock: marks and time go in, and statuses come out.</summary>
internal sealed class Story
{
    public static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);
    public static readonly TimeSpan CollectingTime = TimeSpan.FromHours(1);

    private readonly Dictionary<Step, AgentSet> _marks = [];

    public Story(SessionSpec spec)
    {
        var plan = SessionPlan.From(spec, null, Limits.Default);
        Rules = new SessionRules
        {
            Participants = plan.Participants,
            Helpers = plan.Helpers,
            EdgeCount = plan.Graph.Graph.EdgeCount,
            IsGenerated = plan.IsGenerated,
            Tolerate = plan.Tolerate,
            MinAgents = plan.MinAgents,
            Deadline = Start + CollectingTime,
            RoundTimeoutSeconds = plan.Form.Planner.RoundTimeoutSeconds(spec),
            Privacy = plan.Privacy,
            Terms = plan.TermsFor("session"),
        };
        Status = new SessionStatus { State = SessionState.Collecting, Since = Start, Round = plan.Form.Rounds[0].Name };
    }

    public SessionRules Rules { get; }

    public SessionStatus Status { get; set; }

    public DateTimeOffset Now { get; private set; } = Start;

    public int[] Undecryptable { get; set; } = [];

    /// <summary>Every status that would have been stored.</summary>
    public List<SessionStatus> Stored { get; } = [];

    public static SessionSpec Spec(int agents, Trust trust = Trust.Sealed) => new()
    {
        Graph = new GraphSpec { Agents = [.. Enumerable.Range(0, agents).Select(agent => $"p{agent}")] },
        Fields = new Dictionary<string, FieldSpec> { ["v"] = new() { Min = 0, Max = 1_000_000, Decimals = 0 } },
        Trust = trust,
    };

    public Story Mark(Step step, params int[] agents)
    {
        _marks[step] = _marks.GetValueOrDefault(step, AgentSet.Of(Rules.NodeCount, [])).With(agents);
        return Advance();
    }

    public Story Wait(TimeSpan time)
    {
        Now += time;
        return Advance();
    }

    public Story WaitOutTheRound() => Wait((Status.RoundDeadline ?? Rules.Deadline) - Now);

    private Story Advance()
    {
        while (Transitions.Next(Rules, Status, new Facts(_marks) { Undecryptable = Undecryptable }, Now) is { } next)
        {
            Stored.Add(Status = next);
        }

        return this;
    }
}
