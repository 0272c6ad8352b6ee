using BlindMean.Grains.Scheduling;
using Orleans.Storage;

namespace BlindMean.Grains.Storage;

/// <summary>
/// One stored record of a grain, read on first use. A write that fails may still have happened, so the record is then
/// read again before anything is decided from it; and each write is conditional on the ETag, which fences off both a
/// write that lands late and a second activation. <c>IPersistentState</c> reads eagerly, and not again after a failure.
/// Callers take their grain's <c>GrainLock</c> around writes.
/// </summary>
internal sealed class Durable<T>(IGrainStorage storage, IAddressable owner, IRecordFormat<T> format) : IDurable
    where T : class
{
    /// <summary>Bare, and not in a finished task, which would be as large again for each of a million agents.</summary>
    private T? _value;
    private Task<T?>? _loading;
    private Task _storing = Task.CompletedTask;
    private string? _etag;
    private bool _hasFailed;
    private bool _isUnloaded;

    public bool IsLoaded { get; private set; }

    /// <summary>Whether the record existed when it was last read or written.</summary>
    public bool WasFound => _etag is not null;

    /// <summary>In bytes, as last read or written.</summary>
    public int StoredLength { get; private set; }

    /// <summary>Null if there is no such record.</summary>
    public ValueTask<T?> Read() => IsLoaded ? new(_value) : new(Restart.IfFailed(ref _loading, Load));

    /// <summary>Saves the first read of a record that is almost surely new. If it exists after all, the first write fails.</summary>
    public void PresumeAbsent() => IsLoaded |= _loading is null && !_isUnloaded && !_hasFailed;

    /// <summary>Lets go of a loaded value. The ETag stays, so a write still fails if the record has changed since it was read.</summary>
    public void Unload()
    {
        Drop();
        _isUnloaded = true;
    }

    public async Task Write(T value)
    {
        await LearnETag();
        await (_storing = Store(new GrainState<byte[]>(format.Encode(value), _etag!) { RecordExists = _etag is not null }, value));
        _storing = Task.CompletedTask;
    }

    public async Task Clear()
    {
        if (_hasFailed && await Read() is null)
        {
            // No ETag fences a write that creates a record, so the one that failed may have landed since the last look.
            Drop();
        }

        // A write that was cut short can leave an empty record, which reads as absent and must go too.
        await LearnETag();
        if (_etag is not null)
        {
            await (_storing = Store(new GrainState<byte[]>([], _etag!) { RecordExists = true }, null));
        }
    }

    public async Task<bool> IsOutdated()
    {
        if (!IsLoaded && _loading is not { IsFaulted: false })
        {
            return false;
        }

        await Read();
        var seen = _etag;
        var stored = await Fetch();

        // A write of this activation's own explains a new ETag. If it fails, the record is read again anyway.
        await _storing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return IsLoaded && _etag == seen && stored.ETag != seen;
    }

    private ValueTask<T?> LearnETag() => _isUnloaded ? default : Read();

    private void Hold(T? value) => (_value, _loading, IsLoaded) = (value, null, true);

    private void Drop() => (_value, _loading, IsLoaded) = (null, null, false);

    private async Task<T?> Load()
    {
        _isUnloaded = false;
        var state = await Fetch();
        _etag = state.ETag;
        StoredLength = state.State?.Length ?? 0;
        Hold(state is { RecordExists: true, State.Length: > 0 } ? format.Decode(state.State) : null);
        return _value;
    }

    private async Task<GrainState<byte[]>> Fetch()
    {
        var state = new GrainState<byte[]>([]);
        try
        {
            await storage.ReadStateAsync(format.Name, owner.GetGrainId(), state);
            return state;
        }
        catch (Exception exception)
        {
            throw StoreUnavailableException.From(exception);
        }
    }

    private async Task Store(GrainState<byte[]> state, T? value)
    {
        _isUnloaded = false;
        StoredLength = state.State!.Length;
        try
        {
            var grain = owner.GetGrainId();
            await (value is null ? storage.ClearStateAsync(format.Name, grain, state) : storage.WriteStateAsync(format.Name, grain, state));
            _etag = state.ETag;
            Hold(value);
        }
        catch (Exception exception)
        {
            Drop();
            _hasFailed = true;
            throw StoreUnavailableException.From(exception);
        }
    }
}
