using BlindMean.Contracts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;

namespace BlindMean.Grains.Agents;

/// <summary>
/// Carries one session's parcels from one silo, a bounded number at a time. The others queue here and not in the thread
/// pool, so a session of 100,000 agents cannot starve one of ten. Recipients answer at once, so the bound cannot deadlock.
/// </summary>
internal sealed class ParcelPost(SessionProfile session, GrainServices services)
{
    private const int MostInFlight = 64;

    private readonly Pacer.Pace _pace = services.Pacer.Begin(freeSteps: MostInFlight);

    /// <summary>
    /// A tree is then worked through branch by branch, and not level by level, so few parcels wait. The other algorithms go on until
    /// every link has had its turns.
    /// </summary>
    private readonly Slots _slots = new(
        services.Memory.InputsInAStep(session, MostInFlight), newestFirst: session.Definition.Consensus == ConsensusAlgorithm.Tree);

    private readonly string _session = session.Id;

    /// <summary>
    /// Ends when a parcel could go out. Waiting for it keeps a huge session's first messages from all piling up in memory.
    /// </summary>
    public async Task Room()
    {
        await _slots.Take().ConfigureAwait(false);
        _slots.GiveBack();
    }

    /// <summary>Sends until the recipient answers. False if either side has lost the run.</summary>
    public async Task<bool> Send(ConsensusRun sender, int recipient, Parcel parcel)
    {
        // No grain state changes here, so the continuations need not queue behind the sender's other work.
        for (var failures = 0; !sender.IsLost; failures++)
        {
            await _slots.Take().ConfigureAwait(false);
            try
            {
                await _pace.GiveWay().ConfigureAwait(false);
                return await services.Grains.Agent(_session, recipient).Deliver(parcel).ConfigureAwait(false);
            }
            catch (Exception exception)
            {
                services.NoteRetry("message", _session, exception);
            }
            finally
            {
                _slots.GiveBack();
            }

            await services.PauseAfter(failures).ConfigureAwait(false);
        }

        return false;
    }
}
