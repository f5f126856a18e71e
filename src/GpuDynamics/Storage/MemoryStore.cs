using GpuDynamics.Planes;

namespace GpuDynamics.Storage;

/// <summary>Keeps tiles in memory, as their workers gave them.</summary>
/// <param name="header">What is stored.</param>
/// <param name="tiling">How the plane is cut.</param>
/// <param name="kept">The columns that will be read, or null for all.</param>
internal sealed class MemoryStore(PlaneHeader header, Tiling tiling, int[]? kept = null) : PlaneStore(header, tiling)
{
    private readonly Array[]?[] tiles = new Array[]?[tiling.Count];
    private readonly byte[][] notes = new byte[tiling.Count][];

    public override bool Has(Tile tile) => tiles[tile.Index] is not null;

    public override void Write(TileResult result)
    {
        var arrays = new Array[result.Columns.Count];
        Array.ForEach(kept ?? Header.AllColumns, column => arrays[column] = result.Columns[column]);
        (notes[result.Tile.Index], tiles[result.Tile.Index]) = (result.Note, arrays);
    }

    public override byte[] ReadNote(Tile tile) => notes[tile.Index];

    protected override Array ReadColumn(Tile tile, int column) =>
        tiles[tile.Index]?[column] ?? throw new InvalidOperationException($"Column '{Header.Columns[column].Name}' was not kept.");

    protected override void WriteRevised(Tile tile, int column, Array values) => tiles[tile.Index]![column] = values;
}
