using GpuDynamics.Orbits;

namespace GpuDynamics.Planes;

/// <summary>All that a filled cell takes from the computed ones round it.</summary>
/// <param name="Mode">What the orbit settles on.</param>
/// <param name="Reason">Why it is unresolved.</param>
/// <param name="Attractor">A number by which one tile tells attractors apart, if it does; otherwise 0.</param>
/// <param name="Phase">The phase in which a cycle is entered, or −1.</param>
internal readonly record struct CellLabel(ModeLabel Mode, Reason Reason, int Attractor = 0, int Phase = -1);

/// <summary>An analysis' side of one tile of an adaptive run. The order of the calls depends on the tile alone.</summary>
internal interface IFillableTile
{
    /// <summary>Takes in the orbit of a cell of the plane, which lies in the tile or near it.</summary>
    CellLabel Label(OrbitBatch batch, int orbit, int column, int row, CancellationToken cancellationToken);

    /// <summary>Gives a label to successive cells of the tile. Each cell gets one, in their order, after all orbits are in.</summary>
    void Paint(CellLabel label, int first, int cells);

    TileResult Finish();
}
