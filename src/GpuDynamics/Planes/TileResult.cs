namespace GpuDynamics.Planes;

/// <summary>What an analysis found in one tile.</summary>
/// <param name="Tile">Where it lies.</param>
/// <param name="Columns">
/// One array for each <see cref="ResultColumn"/>, of its element type, lowest y first, x fastest.
/// A column that a reader did not ask for may be empty.
/// </param>
internal sealed record TileResult(Tile Tile, IReadOnlyList<Array> Columns)
{
    /// <summary>What the analysis' <see cref="FinishingStep"/> needs to know of this tile. It is stored with the tile.</summary>
    public byte[] Note { get; init; } = [];

    public T[] Column<T>(int index) => (T[])Columns[index];
}
