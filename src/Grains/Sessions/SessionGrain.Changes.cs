using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Grains.Sessions;

/// <summary>What a tenant can change about a session once it exists, and the limits that its spec sets to its life.</summary>
internal sealed partial class SessionGrain
{
    private Places? _places;

    public async Task<bool> TakePlace(int agent)
    {
        if ((await LiveStatus()).State == SessionState.Collecting)
        {
            var session = await Profile();
            _places ??= new Places(session, _services);
            var hasPlace = await _places.Take(agent);
            if (_places.AreTaken && (await LiveStatus()).State == SessionState.Collecting)
            {
                await Close();
            }

            if (hasPlace)
            {
                return true;
            }
        }

        // Only its closed cohort can refuse an agent for good. The many who come late must not wake the session's work.
        if ((await LiveStatus()).IsClosing)
        {
            await Advance();
        }

        return await GrainFactory.CohortOf(_id, agent).Mark(Step.Joined, agent);
    }

    public async Task MoveDeadline(DateTimeOffset deadline)
    {
        try
        {
            using var locked = await _lock.Enter();
            var status = await LiveStatus();
            if (status.State != SessionState.Collecting || Now >= status.DeadlineUnder((await Profile()).Definition))
            {
                throw new RefusedException(
                    FaultCode.InputsClosed, "session", "The session has closed, so its deadline cannot move.", "Create a new session.");
            }

            await Store(status with { MovedDeadline = deadline });
        }
        finally
        {
            _work.Wake();
        }

        await _services.Cohorts.ForgetDeadline(await Profile());
    }

    public async Task<Reissues> Reissue(int? agent, string request)
    {
        using var locked = await _lock.Enter();
        var status = await LiveStatus();
        var reissues = (status.Reissues ?? Reissues.None).With(agent, request);
        await Store(status with { Reissues = reissues });
        return reissues;
    }

    public async Task<Reissues?> ReadReissues(int known) =>
        (await LiveStatus()).Reissues is { } reissues && reissues.Latest != known ? reissues : null;

    public async Task NoteRefused(Dictionary<string, int> counts)
    {
        await LiveStatus();
        await _refusals.Add(counts);
    }

    public Task<Dictionary<string, long>?> ReadRefused() => _refusals.Read();

    public async Task<bool> HasExpired() =>
        await _definition.Read() is not { } definition
        || await _status.Read() is { } status && (status.IsDeleted || definition.ExpiryOf(status) <= Now);

    private async Task<SessionStatus> LiveStatus() =>
        await _status.Read() is { IsDeleted: false } status ? status : throw Refusals.NotFound("session");
}
