using BlindMean.Contracts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;

namespace BlindMean.Grains.Agents;

/// <summary>
/// Bounds the parcels that one session has in flight from one silo. Its other parcels queue here and not in the thread
/// pool, so a session of 100,000 agents cannot starve one of ten. Recipients answer at once, so the bound cannot deadlock.
/// </summary>
internal sealed class ParcelThrottle(SessionProfile session, GrainServices services)
{
    private const int MostInFlight = 64;

    private readonly Pacer.Pace _pace = services.Pacer.Begin(freeSteps: MostInFlight);

    /// <summary>
    /// A tree is then worked through branch by branch, and not level by level, so few parcels wait. The other algorithms go on until
    /// every link has had its turns.
    /// </summary>
    private readonly Slots _slots = new(
        services.Memory.InputsInAStep(session, MostInFlight), newestFirst: session.Definition.Consensus == ConsensusAlgorithm.Tree);

    public string Session { get; } = session.Id;

    public GrainServices Services => services;

    /// <summary>
    /// Ends when a parcel could go out. Waiting for it keeps a huge session's first messages from all piling up in memory.
    /// </summary>
    public async Task Room()
    {
        await _slots.Take().ConfigureAwait(false);
        _slots.GiveBack();
    }

    public async Task<bool> Send(int recipient, Parcel parcel)
    {
        // No grain state is touched here, so the continuations need not queue behind the sender's other work.
        await _slots.Take().ConfigureAwait(false);
        try
        {
            await _pace.GiveWay().ConfigureAwait(false);
            return await services.Grains.Agent(Session, recipient).Deliver(parcel).ConfigureAwait(false);
        }
        finally
        {
            _slots.GiveBack();
        }
    }
}
