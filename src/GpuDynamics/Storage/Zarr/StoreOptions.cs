namespace GpuDynamics;

/// <summary>How a plane is computed into a store.</summary>
public sealed record StoreOptions
{
    /// <summary>The share of the tiles that this process computes; null for all.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Whether a store with other settings, or of another version, is replaced. Any other is resumed all the same.</summary>
    public bool Overwrite { get; init; }
}
