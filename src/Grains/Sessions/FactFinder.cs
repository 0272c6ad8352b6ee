using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// Gathers the facts for a session's next step. A cohort sends its marks along when they may end a round, so the session
/// asks the cohorts only when it may have missed some: after a restart, on a reminder, and at a deadline.
/// </summary>
internal sealed class FactFinder(GrainServices services)
{
    /// <summary>What cohorts have sent since the last gathering.</summary>
    private readonly Dictionary<int, Marks> _news = [];
    private SessionMarks? _known;
    private bool _mayLag = true;

    /// <summary>For a session that has only just opened.</summary>
    public void ExpectNothingYet() => _mayLag = false;

    public void AskAgain() => _mayLag = true;

    public void Note(int cohort, Marks marks) => _news[cohort] = Marks.Later(_news.GetValueOrDefault(cohort, Marks.None), marks);

    /// <summary>Call it while holding the lock. The answer holds until the next call.</summary>
    public async Task<Facts> Gather(SessionProfile session, SessionStatus status, DateTimeOffset now)
    {
        if (status.IsClosing)
        {
            return SessionMarks.Join(await services.Cohorts.Close(session));
        }

        if (_mayLag || now >= (status.RoundDeadline ?? status.DeadlineUnder(session.Definition)))
        {
            await AskCohorts(session);
        }

        _known ??= new SessionMarks(CohortLayout.CountFor(session.Definition.NodeCount));
        foreach (var (cohort, marks) in _news)
        {
            _known.Add(cohort, marks);
        }

        _news.Clear();

        var facts = _known.Facts;
        var round = session.Form[status.Round];
        if (round.Sends != Message.Review || round.Awaited(session.Definition, status, facts).Any())
        {
            return facts;
        }

        var helpers = session.Definition.AllWith(Role.Helper).Select(helper => services.Grains.Agent(session.Id, helper));
        var reviews = await Task.WhenAll(helpers.Select(helper => helper.ReadReview()));
        return facts with { Undecryptable = [.. reviews.SelectMany(review => review)] };
    }

    private async Task AskCohorts(SessionProfile session)
    {
        _mayLag = false;
        try
        {
            foreach (var (cohort, marks) in (await services.Cohorts.ReadMarks(session)).Index())
            {
                Note(cohort, marks);
            }
        }
        catch
        {
            _mayLag = true;
            throw;
        }
    }
}
