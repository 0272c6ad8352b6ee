using BlindMean.Grains.Scheduling;
using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Sessions;

/// <summary>
/// How many inputs a session has refused, by code. They are counted in memory and stored behind the callers' backs, so a flood
/// of refusals costs one write at a time, and a crash can lose the last few. It is a record of its own, so that a refusal
/// leaves the session readable to an earlier release.
/// </summary>
internal sealed class RefusalCounts
{
    private static readonly JsonFormat<Dictionary<string, long>> Format = new("refusals");

    private readonly GrainLock _lock = new();
    private readonly Durable<Dictionary<string, long>> _record;
    private readonly RetryLoop _writing;
    private Dictionary<string, long>? _counts;
    private bool _isErased;

    public RefusalCounts(Grain owner, string session, GrainServices services)
    {
        _record = services.Record(owner, Format);
        _writing = new RetryLoop("refusals", session, Write, services);
    }

    /// <summary>For a session that has only just opened.</summary>
    public void ExpectNone() => _record.PresumeAbsent();

    /// <summary>Null if there are none.</summary>
    public async Task<Dictionary<string, long>?> Read() => _counts ?? await _record.Read();

    public async Task Add(IReadOnlyDictionary<string, int> refused)
    {
        var stored = await Read();
        var counts = new Dictionary<string, long>(_counts ?? stored ?? []);
        foreach (var (code, count) in refused)
        {
            counts[code] = counts.GetValueOrDefault(code) + count;
        }

        _counts = counts;
        _writing.Wake();
    }

    public async Task Erase()
    {
        using var locked = await _lock.Enter();
        _isErased = true;
        await _record.Clear();
    }

    public Task Stop()
    {
        _writing.Stop();
        return _lock.Shut();
    }

    /// <summary>It writes totals, so a write that lands and reports failure counts nothing twice.</summary>
    private async Task<bool> Write()
    {
        using var locked = await _lock.Enter();
        if (!_isErased)
        {
            await _record.Write(_counts!);
        }

        return false;
    }
}
