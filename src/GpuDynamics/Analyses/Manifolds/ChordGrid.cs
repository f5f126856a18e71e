namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// Files straight stretches of a plane by the cells that their boxes touch, so that those near another are found at once.
/// </summary>
internal sealed class ChordGrid<T>(Scene scene, Region region, int cells)
{
    private readonly List<T>?[] grid = new List<T>?[cells * cells];

    public void Add(T item, double[] from, double[] way, double margin = 0)
    {
        foreach (int cell in CellsOf(from, way, margin))
        {
            (grid[cell] ??= []).Add(item);
        }
    }

    /// <summary>The items of each cell that a stretch touches. One item may be in several.</summary>
    public IEnumerable<List<T>> Near(double[] from, double[] way) => CellsOf(from, way, 0).Select(cell => grid[cell]).OfType<List<T>>();

    private IEnumerable<int> CellsOf(double[] from, double[] way, double margin)
    {
        ((int First, int Last) columns, (int First, int Last) rows) = (Along(0), Along(1));
        for (int row = rows.First; row <= rows.Last; row++)
        {
            for (int column = columns.First; column <= columns.Last; column++)
            {
                yield return (row % cells * cells) + (column % cells);
            }
        }

        // The cells of an angle go once round its circle.
        (int, int) Along(int i)
        {
            double circle = scene.Circles[i], size = (circle == 0 ? region.Width(i) : circle) / cells;
            double low = from[i] + Math.Min(0, way[i]) - margin - region.Low[i];
            low -= circle == 0 ? 0 : circle * Math.Floor(low / circle);
            (double first, double last) = (Math.Floor(low / size), Math.Floor((low + Math.Abs(way[i]) + (2 * margin)) / size));
            return ((int)Math.Clamp(first, 0, cells), (int)Math.Clamp(last, -1, circle == 0 ? cells - 1 : first + cells - 1));
        }
    }
}
