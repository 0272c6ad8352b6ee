using BlindMean.Grains.Scheduling;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// The <c>closeAfter</c> places of a session, which agents of all its cohorts race for. It lets no more marks be stored at once
/// than there are places left. It stores nothing: the marks are the truth, and it counts them again after any failure.
/// A call that arrives long after it timed out can still add a mark. That input then counts too, and was never refused.
/// </summary>
internal sealed class Places(SessionProfile session, GrainServices services)
{
    private readonly HashSet<int> _taken = [];
    private readonly Dictionary<int, Task> _marking = [];
    private Task? _counting;

    public bool AreTaken => _taken.Count >= session.Definition.CloseAfter;

    /// <summary>False if none is left, or the agent's cohort has closed.</summary>
    public async Task<bool> Take(int agent)
    {
        while (true)
        {
            await Restart.IfFailed(ref _counting, Count);
            if (_taken.Contains(agent) || AreTaken)
            {
                return _taken.Contains(agent);
            }

            if (!_marking.ContainsKey(agent) && _taken.Count + _marking.Count < session.Definition.CloseAfter)
            {
                var mark = Mark(agent);
                _marking[agent] = mark;
                return await mark;
            }

            // The last places are spoken for, and a mark that fails frees one.
            await _marking.GetValueOrDefault(agent, _marking.Values.First())
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }

    private async Task Count()
    {
        var joined = await services.Cohorts.Joined(session);
        _taken.UnionWith(joined.Members.Where(agent => agent < session.Definition.Participants));
    }

    private async Task<bool> Mark(int agent)
    {
        // So that the caller has noted this task before it ends.
        await Task.Yield();
        try
        {
            var isMarked = await services.Grains.CohortOf(session.Id, agent).Mark(Step.Joined, agent);
            if (isMarked)
            {
                _taken.Add(agent);
            }

            return isMarked;
        }
        catch
        {
            _counting = null;
            throw;
        }
        finally
        {
            _marking.Remove(agent);
        }
    }
}
