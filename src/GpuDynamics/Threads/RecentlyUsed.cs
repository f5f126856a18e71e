namespace GpuDynamics.Threads;

/// <summary>A cache of the values that were last asked for. Threads may share it.</summary>
/// <param name="capacity">How many it keeps.</param>
/// <param name="evicted">Gets each value that falls out, outside the cache's lock.</param>
internal sealed class RecentlyUsed<TKey, TValue>(int capacity, Action<TValue>? evicted = null)
    where TKey : notnull
    where TValue : class
{
    /// <summary>The longest unused first.</summary>
    private readonly OrderedDictionary<TKey, TValue> values = [];

    /// <param name="key">What the value is known by.</param>
    /// <param name="create">Makes a missing value. It runs under the lock, so it must be quick.</param>
    public TValue Get(TKey key, Func<TValue> create)
    {
        TValue? value, oldest = null;
        lock (values)
        {
            values[key] = value = values.Remove(key, out value) ? value : create();
            if (values.Count > capacity)
            {
                oldest = values.GetAt(0).Value;
                values.RemoveAt(0);
            }
        }

        if (oldest is not null)
        {
            evicted?.Invoke(oldest);
        }

        return value;
    }
}
