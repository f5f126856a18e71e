using System.Runtime.CompilerServices;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Modes;

/// <summary>A tile of an adaptive mode map. Only its computed cells get an exponent.</summary>
internal sealed class ModeTile(Tile tile, IReadOnlyList<ResultColumn> columns) : IFillableTile
{
    private readonly byte[] modes = new byte[tile.Cells], reasons = new byte[tile.Cells];
    private readonly ushort[] periods = new ushort[tile.Cells], extinct = new ushort[tile.Cells];
    private readonly float[] exponents = (float[])columns[ModeColumns.Lyapunov].AllocateMissing(tile.Cells);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellLabel Label(OrbitBatch batch, int orbit, int column, int row, CancellationToken cancellationToken)
    {
        // Devices agree on every bit but those of a NaN.
        if (tile.Area.Contains(column, row) && batch.ExponentOf(orbit) is var exponent && !double.IsNaN(exponent))
        {
            exponents[tile.Area.IndexOf(column, row)] = (float)exponent;
        }

        return new CellLabel(batch.LabelOf(orbit), batch.ReasonOf(orbit));
    }

    public void Paint(CellLabel label, int first, int cells)
    {
        modes.AsSpan(first, cells).Fill((byte)label.Mode.Mode);
        periods.AsSpan(first, cells).Fill((ushort)label.Mode.Period);
        extinct.AsSpan(first, cells).Fill((ushort)label.Mode.ExtinctGroups);
        reasons.AsSpan(first, cells).Fill((byte)label.Reason);
    }

    public TileResult Finish() => new(tile, [modes, periods, extinct, exponents, reasons]);
}
