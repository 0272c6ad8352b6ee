using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Protocol;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// Decides when a session stops waiting for the outside world: the close and, in a sealed session, each round after it.
/// <code>
/// hosted           collecting ─────────────────────────────────► compute
/// peer graph       keys ───────────► close ► shares ► masked ──► compute
/// through helpers  keys ► uploads ─► close ► review ► masked ──► compute
/// </code>
/// </summary>
internal sealed class Rounds(SessionProfile session, GrainServices services)
{
    private readonly SessionDefinition _definition = session.Definition;

    private DateTimeOffset Now => services.Clock.GetUtcNow();

    /// <summary>The status that follows, or null to go on waiting.</summary>
    public async Task<SessionStatus?> Next(SessionStatus status)
    {
        if (status.HasEnded || status.IsComputing)
        {
            return null;
        }

        if (status.State == SessionState.Collecting)
        {
            var joined = await session.Marked(Step.Joined);
            if (session.HasHelpers && status.Round == SealedRound.Keys && Helpers().All(joined.Has))
            {
                return status with { Round = SealedRound.Uploads };
            }

            return joined.CountBelow(session.Seats) == session.Seats ? await TakeRoster(status, joined)
                : Now >= _definition.Deadline ? status with { State = SessionState.Masking }
                : null;
        }

        // The decision to close is stored before any cohort closes, so that a crash cannot leave half of them open.
        if (status.Roster is null)
        {
            return await TakeRoster(status, await session.CloseCohorts());
        }

        var awaited = await Awaited(status);
        if (awaited.Length > 0)
        {
            return Now >= status.RoundDeadline ? await Vanished(status, awaited) : null;
        }

        return status.Round switch
        {
            SealedRound.Shares => Begin(status, SealedRound.Masked),
            SealedRound.Review => await ApplyReviews(status),
            _ => status with { Round = null, RoundDeadline = null },
        };
    }

    /// <summary>Those who have not yet done their part in the sealed round under way.</summary>
    public async Task<int[]> Awaited(SessionStatus status)
    {
        var step = status.Round switch
        {
            SealedRound.Keys or SealedRound.Uploads => Step.Joined,
            SealedRound.Masked => Step.Masked,
            _ => Step.Exchanged,
        };
        var expected = session.HasHelpers && status.Round != SealedRound.Uploads
            ? Helpers()
            : status.Roster?.Members() ?? Enumerable.Range(0, _definition.Participants);
        var done = await session.Marked(step);
        return [.. expected.Where(agent => !done.Has(agent))];
    }

    private IEnumerable<int> Helpers() => Enumerable.Range(_definition.Participants, _definition.Helpers.Count);

    private SessionStatus Begin(SessionStatus status, SealedRound round) =>
        status with { Round = round, RoundDeadline = Now.AddSeconds(_definition.RoundTimeoutSeconds!.Value) };

    private async Task<SessionStatus> TakeRoster(SessionStatus status, byte[] joined)
    {
        status = WithRoster(
            status with { State = SessionState.Masking }, joined.Members().Where(agent => agent < _definition.Participants));
        return Helpers().Where(helper => !joined.Has(helper)).ToArray() is { Length: > 0 } absent ? await Vanished(status, absent)
            : status.HasEnded || !session.IsSealed ? status
            : session.HasHelpers ? Begin(status, SealedRound.Review)
            : await FitGraphToRoster(Begin(status, SealedRound.Shares));
    }

    /// <summary>Nothing is masked for consensus, and no helper answers, unless the roster has enough inputs.</summary>
    private SessionStatus WithRoster(SessionStatus status, IEnumerable<int> members)
    {
        var roster = Bitmap.Of(_definition.Participants, members);
        var included = roster.CountBelow(_definition.Participants);
        var shares = session.HasHelpers ? (long)included * _definition.Helpers.Count : 2L * _definition.EdgeCount;
        status = status with { Roster = roster, Shares = shares };
        return included >= _definition.MinAgents
            ? status
            : status.Fail(
                FaultCode.TooFewInputs,
                $"A result needs {_definition.MinAgents:N0} inputs, and the session closed with {included:N0} that count.");
    }

    private async Task<SessionStatus> FitGraphToRoster(SessionStatus status)
    {
        int[] members = [.. status.Roster!.Members()];
        if (members.Length == _definition.Participants)
        {
            return status;
        }

        var (terms, tolerate) = (_definition.Terms!, _definition.Tolerate);
        var (graph, report) = await Task.Run(() =>
        {
            var supplied = terms.Edges is null ? null : Graph.FromEnds(terms.AgentCount, terms.Edges);
            var named = new NamedGraph(
                Array.ConvertAll(members, member => terms.Agents![member]),
                supplied?.Induced(members) ?? GeneratedGraph.Create(members.Length, tolerate));
            return (named.Graph, supplied is null ? PrivacyAnalysis.ReportGenerated(named, tolerate) : PrivacyAnalysis.Report(named));
        });

        status = status with { Shares = 2L * graph.EdgeCount, Privacy = SessionPrivacy.OnRoster(_definition.Privacy, report) };
        return GraphStrength.Withstands(report, tolerate)
            ? status
            : status.Fail(FaultCode.GraphTooWeak, $"Those who sent no key were left out. {GraphStrength.Weakness(report, tolerate)}");
    }

    /// <summary>An upload that any helper cannot decrypt is left out by all of them, or its shares would not cancel.</summary>
    private async Task<SessionStatus> ApplyReviews(SessionStatus status)
    {
        var reviews = await Task.WhenAll(Helpers().Select(helper => services.Grains.Agent(session.Id, helper).ReadReview()));
        var roster = status.Roster!;
        int[] leftOut = [.. reviews.SelectMany(review => review).Where(roster.Has).Distinct().Order()];
        return WithRoster(Begin(status, SealedRound.Masked) with { LeftOut = leftOut }, roster.Members().Except(leftOut));
    }

    private async Task<SessionStatus> Vanished(SessionStatus status, int[] absent)
    {
        var round = status.Round.ToString()!.ToLowerInvariant();
        return status.Fail(
            session.HasHelpers ? FaultCode.HelperVanished : FaultCode.PeerVanished,
            $"The {round} round ran out of time waiting for {Names.List(await session.NamesOf(absent))}. No number was published.");
    }
}
