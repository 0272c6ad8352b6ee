using System.Collections.Concurrent;

namespace BlindMean.Client.Secrets;

internal sealed class MemorySecretStore : SecretStore
{
    private readonly ConcurrentDictionary<string, object?> _records = new();

    internal override T? Read<T>(string name) where T : class => (T?)_records.GetValueOrDefault(name);

    internal override T GetOrAdd<T>(string name, T record) => (T)_records.GetOrAdd(name, record)!;

    internal override T? Update<T>(string name, Func<T?, T?> change) where T : class =>
        (T?)_records.AddOrUpdate(name, _ => change(null), (_, record) => change((T?)record));

    internal override void Erase(string name) => _records.TryRemove(name, out _);
}
