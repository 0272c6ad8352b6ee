using BlindMean.Grains.Sessions;

namespace BlindMean.Grains.Memory;

/// <summary>One session's place in the <see cref="IComputeQueueGrain"/>.</summary>
internal sealed class ComputeTurn(string id, GrainServices services)
{
    /// <summary>A few dozen agents with short inputs. Such a session is over in milliseconds, and never waits for a large one.</summary>
    private const int SmallBytes = 256 << 10;

    private bool _hasAsked;
    private bool _hasBegun;

    public bool IsNeededBy(SessionProfile session) => services.Memory.ToCompute(session) > SmallBytes;

    /// <summary>Call it before each step of computing. False means that it has waited a short while in vain.</summary>
    public async ValueTask<bool> HasCome(SessionProfile session)
    {
        if (!IsNeededBy(session))
        {
            return true;
        }

        _hasAsked = true;
        var bytes = services.Memory.ToCompute(session);
        return _hasBegun = await services.Grains.ComputeQueue().Enter(id, session.Definition.Tenant, bytes, _hasBegun);
    }

    /// <summary>Call it once the agents have left memory.</summary>
    public async ValueTask End()
    {
        if (_hasAsked)
        {
            await services.Grains.ComputeQueue().Leave(id);
            _hasAsked = false;
        }
    }
}
