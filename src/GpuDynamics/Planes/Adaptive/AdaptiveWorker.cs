using GpuDynamics.Devices;
using GpuDynamics.Orbits;

namespace GpuDynamics.Planes;

/// <summary>Takes several tiles through their <see cref="Refinement"/> side by side, since one level of one tile would not fill a batch.</summary>
/// <param name="batch">The batch, which the worker then owns.</param>
/// <param name="lattice">The lattice of the whole plane.</param>
/// <param name="device">The batch's device.</param>
/// <param name="cells">The cells of the whole job.</param>
/// <param name="begin">Begins a tile, given the area in which its orbits may start.</param>
internal sealed class AdaptiveWorker(
    OrbitBatch batch, Lattice lattice, IDevice device, long cells, Func<Tile, Window, CancellationToken, IFillableTile> begin) : ITileWorker
{
    /// <summary>About the share of a full run's work that is left.</summary>
    public const double Cost = 0.25;

    /// <summary>A level computes about one cell in so many.</summary>
    private const int CellsPerOrbit = 16;

    /// <summary>The cells in hand take about 20 bytes each.</summary>
    private const int MostCells = 1 << 22;

    /// <summary>The work gathers in the few tiles that hold edges, so each thread takes many portions, or one would end long after the others.</summary>
    private const int FewestPortions = 16;

    public int Appetite => (int)Math.Clamp(Math.Min((long)CellsPerOrbit * batch.Capacity, cells / device.Workers / FewestPortions), batch.Capacity, MostCells);

    public IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken)
    {
        Refinement[] refinements = [.. tiles.Select(tile => new Refinement(lattice, tile, area => begin(tile, area, cancellationToken)))];
        Settle(refinements, cancellationToken);
        while (!refinements[0].IsFinest)
        {
            Array.ForEach(refinements, refinement => refinement.Halve());
            Settle(refinements, cancellationToken);
        }

        return Array.ConvertAll(refinements, refinement => refinement.Finish());
    }

    public void Dispose() => batch.Dispose();

    private void Settle(Refinement[] refinements, CancellationToken cancellationToken)
    {
        foreach (List<(int Tile, OrbitRun Run)> runs in OrbitRun.Batches(Array.ConvertAll(refinements, refinement => refinement.Orbits), batch.Capacity))
        {
            runs.ForEach(part => refinements[part.Tile].Start(batch, part.Run));
            batch.Settle(runs[^1].Run.End, cancellationToken);
            runs.ForEach(part => refinements[part.Tile].Count(batch, part.Run, cancellationToken));
        }
    }
}
