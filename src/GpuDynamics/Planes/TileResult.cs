namespace GpuDynamics.Planes;

/// <summary>What an analysis found in one tile.</summary>
/// <param name="Tile">Where it lies.</param>
/// <param name="Columns">One array for each <see cref="ResultColumn"/>, of its element type, lowest y first, x fastest.</param>
internal sealed record TileResult(Tile Tile, IReadOnlyList<Array> Columns)
{
    public T[] Column<T>(int index) => (T[])Columns[index];
}
