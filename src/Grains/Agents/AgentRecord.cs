using BlindMean.Grains.Memory;
using BlindMean.Grains.Storage;

namespace BlindMean.Grains.Agents;

/// <summary>
/// One of an agent's two records. With long inputs it can be megabytes long. It then waits for room to be read or written, stays in
/// memory only while the silo has some to spare, and is otherwise read again.
/// </summary>
internal readonly struct AgentRecord<T>(Durable<T> record, AgentStore agent) : IDurable
    where T : class
{
    /// <summary>As stored, as split into its parts, as decrypted, and in the store's own buffers.</summary>
    private const int CopiesInTransit = 4;

    private bool IsBulky => SessionSize.IsBulky(agent.InputBytes);

    private SiloMemory Memory => agent.Services.Memory;

    /// <inheritdoc cref="Durable{T}.Read"/>
    public ValueTask<T?> Read() => IsBulky ? ReadBulky() : record.Read();

    public void PresumeAbsent() => record.PresumeAbsent();

    /// <summary>For a record that will hardly be read again. Call it while holding the agent's lock.</summary>
    public void Unload()
    {
        Forget();
        if (record.IsLoaded && !IsBulky)
        {
            record.Unload();
        }
    }

    public Task Write(T value) => IsBulky ? ChangeBulky(value) : record.Write(value);

    public Task Clear() => IsBulky ? ChangeBulky(null) : record.Clear();

    /// <summary>What is kept beside the record is dropped, which is as good as checking it.</summary>
    public Task<bool> IsOutdated()
    {
        Forget();
        return record.IsOutdated();
    }

    public void Forget()
    {
        if (IsBulky)
        {
            Memory.Forget(record);
        }
    }

    private async ValueTask<T?> ReadBulky()
    {
        using var turn = await agent.BulkyTurns.Enter();
        if (record.IsLoaded)
        {
            return await record.Read();
        }

        if (Memory.Recall(record) is T kept)
        {
            return kept;
        }

        using var room = await Transit();
        var value = await record.Read();
        SetAside(value);
        return value;
    }

    private async Task ChangeBulky(T? value)
    {
        using var turn = await agent.BulkyTurns.Enter();
        using var room = await Transit();
        Forget();
        await (value is null ? record.Clear() : record.Write(value));
        SetAside(value);
    }

    private Task<IDisposable> Transit() => Memory.Transit(agent.SessionId, (long)CopiesInTransit * agent.InputBytes);

    /// <summary>A record that does not hold a whole input, such as a peer's key and shares, stays where it is.</summary>
    private void SetAside(T? value)
    {
        if (value is not null && record.StoredLength >= agent.InputBytes)
        {
            record.Unload();
            Memory.Keep(record, value, record.StoredLength);
        }
    }
}
