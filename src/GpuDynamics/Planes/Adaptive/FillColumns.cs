namespace GpuDynamics.Planes;

/// <summary>The last two columns of an adaptive result.</summary>
internal static class FillColumns
{
    /// <summary>The codes of a cell that was checked.</summary>
    public const byte Right = 1, Wrong = 2;

    private static readonly ResultColumn[] Both =
    [
        new("filled", typeof(byte), "1 if the cell has the label of the cells round it, and 0 if it was computed"),
        new("checked", typeof(byte), "whether filling would have been right, in a sample of cells that were computed instead")
        {
            Meanings = ["unchecked", "right", "wrong"],
        },
    ];

    /// <summary>An analysis' own columns, followed by these if it is adaptive.</summary>
    public static ResultColumn[] After(IEnumerable<ResultColumn> columns, bool isAdaptive) => [.. columns, .. isAdaptive ? Both : []];

    /// <summary>The places of both in a result, or none.</summary>
    public static int[] In(PlaneHeader header) => header.IsAdaptive ? header.AllColumns[^Both.Length..] : [];

    public static bool IsFilled(PlaneResult result, int column, int row)
    {
        int[] places = In(result.Header);
        TileResult tile = result.ReadCell(column, row, places, out int cell);
        return places is [int filled, _] && tile.Column<byte>(filled)[cell] == 1;
    }

    /// <summary>Null unless the result is adaptive.</summary>
    public static Filling? Count(PlaneResult result, CancellationToken cancellationToken)
    {
        if (In(result.Header) is not [int fills, int checks])
        {
            return null;
        }

        long computed = 0, filled = 0, right = 0, wrong = 0;
        result.Scan([fills, checks], tile =>
        {
            Interlocked.Add(ref computed, tile.Column<byte>(fills).AsSpan().Count((byte)0));
            Interlocked.Add(ref filled, tile.Column<byte>(fills).AsSpan().Count((byte)1));
            Interlocked.Add(ref right, tile.Column<byte>(checks).AsSpan().Count(Right));
            Interlocked.Add(ref wrong, tile.Column<byte>(checks).AsSpan().Count(Wrong));
        }, cancellationToken);
        return new Filling((double)computed / result.Window.Cells, right + wrong, wrong == 0 && (right > 0 || filled == 0) ? 0 : (double)wrong / (right + wrong));
    }
}
