namespace GpuDynamics;

/// <summary>
/// The groups of patches that move in step on an attractor. The patches are the members of a model's first indexed state, and two
/// are synchronous if they agree in every state that has the same indices.
/// </summary>
public sealed class Clusters
{
    internal Clusters(int[] ofPatch, bool areStable) => (OfPatch, AreStable) = (ofPatch, areStable);

    /// <summary>1 if all patches are synchronous, and the number of patches if no two are.</summary>
    public int Count => OfPatch.Max();

    /// <summary>The cluster of each patch, numbered from 1 as they first appear.</summary>
    public IReadOnlyList<int> OfPatch { get; }

    /// <summary>False if a small push splits a cluster, which then holds only because its patches started equal or rounding made them so.</summary>
    public bool AreStable { get; }
}
