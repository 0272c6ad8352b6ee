using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Masking;

namespace BlindMean.Grains.Agents;

/// <summary>What an agent's parts share: its two records, the lock that guards them, and its place in the session.</summary>
internal sealed class AgentStore
{
    private readonly Grain _grain;
    private readonly ContributionFormat _encryption;
    private readonly Durable<Contribution> _contribution;
    private Durable<MaskedRecord>? _masked;
    private SessionProfile? _profile;

    public AgentStore(Grain grain, GrainServices services)
    {
        (_grain, Services) = (grain, services);
        (SessionId, Index) = Ids.Split(grain.GetPrimaryKeyString());
        _encryption = new ContributionFormat(grain.GetGrainId().Key);
        _contribution = services.Record(grain, _encryption);
    }

    public GrainServices Services { get; }

    public string Key => $"{SessionId}.{Index}";

    /// <summary>Once the profile is loaded, its own string, which all of the session's agents then share.</summary>
    public string SessionId { get; private set; }

    public int Index { get; }

    public GrainLock Lock { get; } = new();

    /// <summary>For long records. Some readers lack <see cref="Lock"/>, and must not keep what a write has replaced.</summary>
    public GrainLock BulkyTurns => field ??= new();

    /// <summary>Load the place first, since that brings the key to this record.</summary>
    public AgentRecord<Contribution> Contribution => new(_contribution, this);

    public AgentRecord<MaskedRecord> Masked => new(_masked ??= Services.Record(_grain, MaskedRecord.Format), this);

    /// <summary>The length of an encoded input. It is learned with the profile, or told to an agent whose session is gone.</summary>
    public int InputBytes { get; set; }

    /// <summary>Null until it is loaded, and again after <see cref="Erase"/>, when a late call must not act on the old one.</summary>
    public AgentPlace? Place { get; private set; }

    /// <summary>Loaded with the place.</summary>
    public SessionProfile Profile => _profile!;

    public ICohortGrain Cohort => Services.Grains.CohortOf(SessionId, Index);

    public ISessionGrain Session => Services.Grains.Session(SessionId);

    public IAgentGrain Agent(int index) => Services.Grains.Agent(SessionId, index);

    /// <summary>Has this agent marked as having joined. False if that came too late. Call it without the lock.</summary>
    public Task<bool> Join() => Profile.Definition.CloseAfter is not null && Index < Profile.Definition.Participants
        ? Session.TakePlace(Index)
        : Cohort.Mark(Step.Joined, Index);

    public async ValueTask<SessionProfile> LoadProfile() => await FindProfile() ?? throw Refusals.NotFound("session");

    /// <summary>Null if the session is gone.</summary>
    public async ValueTask<SessionProfile?> FindProfile()
    {
        _profile ??= await Services.Profiles.Find(SessionId);
        InputBytes = _profile?.Lanes.Ring.ByteLength ?? InputBytes;
        SessionId = _profile?.Id ?? SessionId;
        return _profile;
    }

    /// <summary>Call it while holding the lock.</summary>
    public async ValueTask<AgentPlace> LoadPlace()
    {
        if (Place is null)
        {
            await LoadProfile();
            var place = await Cohort.PlaceOf(Index, encrypted: true);
            _encryption.DataKey = Services.DataKeys.Open(place.DataKey);
            Place = place;
        }

        return Place;
    }

    /// <summary>The same, for work that must not happen once the session has ended.</summary>
    public async ValueTask<AgentPlace> LoadLivePlace()
    {
        var place = await LoadPlace();
        return place.HasEnded ? throw Refusals.SessionEnded() : place;
    }

    /// <summary>The place, for a caller that does not hold the lock.</summary>
    public async ValueTask<AgentPlace> ReadPlace()
    {
        using var locked = await Lock.Enter();
        return await LoadPlace();
    }

    /// <summary>For a caller that does not hold the lock. Null if the agent has stored nothing.</summary>
    public async ValueTask<Contribution?> ReadContribution()
    {
        using var locked = await Lock.Enter();
        await LoadLivePlace();
        return await Contribution.Read();
    }

    /// <summary>An agent without a mark has almost surely stored nothing, so the read is saved. If it has, its write fails.</summary>
    public ValueTask<Contribution?> ReadBeforeJoining(AgentPlace place)
    {
        if (place is { IsOpen: true, IsUnmarked: true })
        {
            Contribution.PresumeAbsent();
        }

        return Contribution.Read();
    }

    /// <summary>Stores the value that this agent takes into consensus, so that every epoch starts from the same one.</summary>
    public async Task<MaskedValue> StoreMasked(Contribution own, MaskedValue masked)
    {
        using var locked = await Lock.Enter();
        await LoadLivePlace();
        Masked.PresumeAbsent();
        await Masked.Write(new MaskedRecord(own.Stub, masked));
        if (!Profile.Form.IsSealed)
        {
            // All of a session's agents are in memory from here to its end, and only a new epoch would read these again.
            Contribution.Unload();
            Masked.Forget();
            _masked = null;
        }

        return masked;
    }

    /// <summary>Call it while holding the lock. A completed session keeps the masked value, and a failed one the receipt stub.</summary>
    public async Task Erase(Ending ending)
    {
        Place = null;
        _encryption.DataKey = null;

        if (ending == Ending.Failed && ((await Contribution.Read())?.Stub ?? (await Masked.Read())?.Stub) is { Length: > 0 } kept)
        {
            await Masked.Write(new MaskedRecord(kept, new MaskedValue([])));
        }
        else if (ending != Ending.Completed)
        {
            await Masked.Clear();
        }

        await Contribution.Clear();
    }

    /// <summary>Call it while holding the lock. The stored masked values would otherwise add up to what the session withholds.</summary>
    public async Task Blank(int[] lanes)
    {
        if (await FindProfile() is not { } profile || await Masked.Read() is not { Value.Element.Length: > 0 } stored)
        {
            return;
        }

        var ring = profile.Lanes.Ring;
        byte[] element = [.. stored.Value.Element];
        foreach (var lane in lanes)
        {
            ring.Write(element, lane, 0);
        }

        if (!element.AsSpan().SequenceEqual(stored.Value.Element))
        {
            await Masked.Write(stored with { Value = new MaskedValue(element) });
        }
    }
}
