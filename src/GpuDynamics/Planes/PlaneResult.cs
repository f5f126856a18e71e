using System.Text.Json.Nodes;
using GpuDynamics.Threads;

namespace GpuDynamics.Planes;

/// <summary>
/// The result of an analysis, or a window of it, as summaries, figures and exports read it. Cells count from the
/// window's own first cell, so a reader need not know whether it sees the whole.
/// </summary>
internal sealed class PlaneResult
{
    private readonly PlaneStore store;
    private Filling? filling;

    public PlaneResult(PlaneStore store)
        : this(store, Window.Of(store.Header.Plane))
    {
    }

    private PlaneResult(PlaneStore store, Window window) => (this.store, Window) = (store, window);

    public PlaneHeader Header => store.Header;

    /// <summary>What the analysis' finishing step found; null without one, and while the result is unfinished.</summary>
    public JsonObject? Findings => store.Findings;

    /// <summary>Where this lies in the plane of the <see cref="Header"/>.</summary>
    public Window Window { get; }

    /// <summary>The part of the plane that this covers.</summary>
    public Plane Plane => Header.Plane.IsLine
        ? new(Part(Header.Plane.X, Window.Column, Window.Width))
        : new(Part(Header.Plane.X, Window.Column, Window.Width), Part(Header.Plane.Y, Window.Row, Window.Height));

    /// <inheritdoc cref="PlaneStore.Scheduler"/>
    public Scheduler Scheduler => store.Scheduler;

    public int TileSide => store.Tiling.Side;

    /// <summary>The tiles, cut to the window. Each keeps the index that it has in the whole plane.</summary>
    public IReadOnlyList<Tile> Tiles => [.. store.Tiling.Under(Window).Select(tile => Cut(tile, Window))];

    /// <summary>Those of the <see cref="Tiles"/> that were not computed. Their cells read as <see cref="ResultColumn.Missing"/>.</summary>
    public IReadOnlyList<Tile> MissingTiles => [.. store.Tiling.Under(Window).Where(tile => !store.Has(tile)).Select(tile => Cut(tile, Window))];

    public long MissingCells => MissingTiles.Sum(tile => (long)tile.Cells);

    /// <summary>Whether every cell has its final values.</summary>
    public bool IsComplete => (store.IsFinished || !Header.HasNotes) && MissingTiles.Count == 0;

    /// <summary>How much was computed, if the run was adaptive; otherwise null.</summary>
    public Filling? Filling(CancellationToken cancellationToken) => filling ??= FillColumns.Count(this, cancellationToken);

    /// <summary>A window of this result.</summary>
    public PlaneResult Crop(Window window) => new(store, window.Shift(Window.Column, Window.Row).Intersect(Window));

    /// <summary>Reads some columns of an area, tile by tile, each cut to the area. The arrays must not be changed.</summary>
    public IEnumerable<TileResult> ReadTiles(Window area, int[] columns)
    {
        Window wanted = area.Shift(Window.Column, Window.Row);
        foreach (Tile tile in store.Tiling.Under(wanted))
        {
            TileResult whole = store.Read(tile, columns);
            Window shared = tile.Area.Intersect(wanted);
            yield return new TileResult(Cut(tile, wanted), shared == tile.Area ? whole.Columns : Gather(shared, columns, [whole]));
        }
    }

    /// <summary>Reads some columns of an area that is small enough for memory, as one tile.</summary>
    public TileResult Read(Window area, int[] columns) =>
        new(new Tile(0, area.Column, area.Row, area.Width, area.Height), Gather(area, columns, ReadTiles(area, columns)));

    /// <summary>Reads some columns of the whole tile that holds a cell, and gives the cell's place in its arrays.</summary>
    public TileResult ReadCell(int column, int row, int[] columns, out int cell)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(column);
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(column, Window.Width);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Window.Height);
        Tile tile = store.Tiling.At(Window.Column + column, Window.Row + row);
        cell = tile.Area.IndexOf(Window.Column + column, Window.Row + row);
        return store.ReadOften(tile, columns);
    }

    /// <summary>Hands some columns of every tile to <paramref name="visit"/>, from several threads at once and in no set order.</summary>
    public void Scan(int[] columns, Action<TileResult> visit, CancellationToken cancellationToken)
    {
        IReadOnlyList<Tile> tiles = Tiles;
        Scheduler.For(tiles.Count, index => visit(ReadTiles(tiles[index].Area, columns).First()), cancellationToken);
    }

    private static Axis Part(Axis axis, int first, int cells)
    {
        return new Axis(axis.Name, Edge(first), Edge(first + cells), cells);

        double Edge(int cell) => cell == axis.Size ? axis.High : axis.Low + ((axis.High - axis.Low) * cell / axis.Size);
    }

    private Tile Cut(Tile tile, Window bounds)
    {
        Window shared = tile.Area.Intersect(bounds);
        return new Tile(tile.Index, shared.Column - Window.Column, shared.Row - Window.Row, shared.Width, shared.Height);
    }

    private Array[] Gather(Window area, int[] columns, IEnumerable<TileResult> pieces)
    {
        var arrays = new Array[Header.Columns.Count];
        Array.Fill(arrays, Array.Empty<byte>());
        Array.ForEach(columns, column => arrays[column] = Header.Columns[column].Allocate(checked((int)area.Cells)));
        foreach (TileResult piece in pieces)
        {
            Array.ForEach(columns, column => piece.Tile.Area.Copy(piece.Columns[column], area, arrays[column]));
        }

        return arrays;
    }
}
