namespace BlindMean.Grains.Storage;

/// <summary>
/// A grain's JSON records <c>name-0</c>, <c>name-1</c> and so on, of which only the few in use stay in memory. Use them, for
/// reading too, only while holding the grain's lock: two copies of one record would disagree.
/// </summary>
internal sealed class NumberedRecords<T>(Grain owner, GrainServices services, string name)
    where T : class
{
    private const int MaxInMemory = 8;

    private readonly Dictionary<int, Durable<T>> _records = [];

    public Durable<T> this[int number]
    {
        get
        {
            if (_records.TryGetValue(number, out var record))
            {
                return record;
            }

            if (_records.Count == MaxInMemory)
            {
                _records.Clear();
            }

            return _records[number] = services.Record(owner, new JsonFormat<T>($"{name}-{number}"));
        }
    }
}
