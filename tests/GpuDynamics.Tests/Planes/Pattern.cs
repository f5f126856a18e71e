using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Planes;

namespace GpuDynamics.Tests.Planes;

/// <summary>
/// An analysis whose every value is a formula of the cell's place, so that tests know the answer without a classifier.
/// With <paramref name="ranks"/> it works as basins do: each tile numbers its periods as it meets them and notes them,
/// and the finishing step turns those numbers into ranks among the periods of the whole plane.
/// </summary>
internal sealed class Pattern(bool ranks = false) : IPlaneAnalysis
{
    public const string Name = "pattern";
    public const int Rank = 4;

    public static Model Model { get; } = Model.Parse("state x = 0, y = 0\nparam a = 0, β = 0, c = 1\nx' = a*x\ny' = β*y + c\ngroup prey = x\ngroup fox = y", "sample");

    public IReadOnlyList<ResultColumn> Columns { get; } =
        [.. ModeColumns.All(Model.Groups), .. ranks ? [new ResultColumn("rank", typeof(int), "rank of the period") { IsProvisional = true }] : Array.Empty<ResultColumn>()];

    public FinishingStep? Finishing => ranks ? RankPeriods : null;

    /// <summary>Called before a device computes a tile.</summary>
    public Action<IDevice, Tile>? Before { get; init; }

    /// <summary>Periods are even, so that none equals its rank.</summary>
    public static ModeLabel LabelAt(int column, int row) => (column * 7 % 11) + (row % 5) > 11
        ? new ModeLabel(Mode.Chaotic, 0, 0)
        : new ModeLabel(Mode.Cycle, 2 * (1 + (column / 23) + (row / 31)), row / 50 % 4);

    public static float ExponentAt(int column, int row) => (column + row) % 13 == 0 ? float.NaN : (column - (3 * row)) / 7f;

    public static Plane PlaneOf(int width, int height) => new(new Axis("a", 0, width, width), new Axis("β", -height, height, height));

    public PlaneHeader HeaderOf(Plane plane) => new PlaneJob(Name, Model, plane, new OrbitSettings(), NumberFormat.Binary64, this).Header;

    public ITileWorker CreateWorker(IDevice device, long cells) => new Worker(this, device);

    public TileResult Compute(Tile tile)
    {
        var result = new TileResult(tile, [.. Columns.Select(column => column.Allocate(tile.Cells))]);
        List<byte> periods = [];
        for (int cell = 0; cell < tile.Cells; cell++)
        {
            (int column, int row) = (tile.Column + (cell % tile.Width), tile.Row + (cell / tile.Width));
            ModeLabel label = LabelAt(column, row);
            result.Column<byte>(ModeColumns.Mode)[cell] = (byte)label.Mode;
            result.Column<ushort>(ModeColumns.Period)[cell] = (ushort)label.Period;
            result.Column<ushort>(ModeColumns.Extinct)[cell] = (ushort)label.ExtinctGroups;
            result.Column<float>(ModeColumns.Lyapunov)[cell] = ExponentAt(column, row);
            if (ranks)
            {
                if (!periods.Contains((byte)label.Period))
                {
                    periods.Add((byte)label.Period);
                }

                result.Column<int>(Rank)[cell] = periods.IndexOf((byte)label.Period);
            }
        }

        return result with { Note = [.. periods] };
    }

    /// <summary>Computes some tiles into a store, or all.</summary>
    public TStore Fill<TStore>(TStore store, IEnumerable<Tile>? tiles = null)
        where TStore : PlaneStore
    {
        foreach (Tile tile in tiles ?? store.Tiling.Tiles)
        {
            store.Write(Compute(tile));
        }

        return store;
    }

    /// <summary>Asserts that a result, which may be a window, holds the formulas' values.</summary>
    public static void AssertHeldBy(PlaneResult result)
    {
        Window window = result.Window;
        TileResult all = result.Read(new Window(0, 0, window.Width, window.Height), result.Header.AllColumns);
        (int Column, int Row)[] cells = [.. Enumerable.Range(0, all.Tile.Cells).Select(cell => (window.Column + (cell % window.Width), window.Row + (cell / window.Width)))];
        Assert.True(cells.Select(cell => LabelAt(cell.Column, cell.Row)).SequenceEqual(cells.Select((_, cell) => ModeColumns.LabelAt(all, cell))), "Labels differ.");
        Assert.True(cells.Select(cell => ExponentAt(cell.Column, cell.Row)).SequenceEqual(all.Column<float>(ModeColumns.Lyapunov)), "Exponents differ.");
        if (result.Header.HasNotes)
        {
            // The periods are 0, 2, 4 and so on without a gap.
            Assert.True(all.Column<ushort>(ModeColumns.Period).Select(period => period / 2).SequenceEqual(all.Column<int>(Rank)), "Ranks differ.");
        }
    }

    private static Conclusion RankPeriods(PlaneStore store, CancellationToken cancellationToken)
    {
        List<byte> periods = [.. store.Tiling.Tiles.SelectMany(store.ReadNote).Distinct().Order()];
        return new Conclusion(new JsonObject { ["periods"] = periods.Count }, tile =>
        {
            byte[] note = store.ReadNote(tile.Tile);
            foreach (ref int value in tile.Column<int>(Rank).AsSpan())
            {
                value = periods.IndexOf(note[value]);
            }
        });
    }

    private sealed class Worker(Pattern pattern, IDevice device) : ITileWorker
    {
        public int Appetite => 3 * 64 * 64;

        public IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken) =>
        [
            .. tiles.Select(tile =>
            {
                pattern.Before?.Invoke(device, tile);
                return pattern.Compute(tile);
            }),
        ];

        public void Dispose()
        {
        }
    }
}
