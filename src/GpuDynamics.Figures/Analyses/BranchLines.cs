namespace GpuDynamics.Figures;

/// <summary>Draws the branches of one panel: solid where they are stable, and dashed where not.</summary>
internal sealed class BranchLines(Extent extent)
{
    /// <summary>Lines count as coinciding where they pass through the same cells of a grid with so many along each side.</summary>
    private const int Grain = 1000;

    private readonly HashSet<(int, int)> dashed = [];

    /// <summary>
    /// A range that also holds the branches, except for those that run far off, as towards a pole. Its core is the given
    /// range and the middle 60% of the branches, by their length along the axis. A branch counts if it stays within the
    /// core's height of the core.
    /// </summary>
    public static (double Low, double High) Widened((double Low, double High) range, IReadOnlyList<BranchCurve> curves)
    {
        (double Value, double Length)[] pieces = [.. curves
            .SelectMany(curve => curve.Points.Zip(curve.Points.Skip(1), (a, b) => (a.Value, Math.Abs(b.Parameter - a.Parameter))))
            .Where(piece => double.IsFinite(piece.Value)).Order()];
        double whole = pieces.Sum(piece => piece.Length), below = 0;
        foreach ((double value, double length) in pieces)
        {
            range = below + length >= 0.2 * whole && below <= 0.8 * whole ? Including(range, value) : range;
            below += length;
        }

        (double low, double high) = range;
        double reach = high - low > 1e-9 * Math.Max(-low, high) ? high - low : double.PositiveInfinity;
        return curves.Select(curve => curve.Points.Select(point => point.Value).Where(double.IsFinite))
            .Where(values => values.All(value => value >= low - reach && value <= high + reach))
            .SelectMany(values => values).Aggregate(range, Including);

        static (double, double) Including((double Low, double High) range, double value) => (Math.Min(range.Low, value), Math.Max(range.High, value));
    }

    /// <summary>The layers of the panel, the lowest first.</summary>
    /// <param name="shading">The orbits, which lie over the stable branches so that those do not hide them.</param>
    /// <param name="curves">The branches.</param>
    /// <param name="firstInk">The series whose ink the shortest period gets.</param>
    /// <param name="labelled">Whether the lines appear in the legend.</param>
    public Layer[] Over(Layer[] shading, IReadOnlyList<BranchCurve> curves, int firstInk, bool labelled)
    {
        int[] periods = [.. curves.Select(curve => curve.Period).Distinct().Order()];
        ILookup<bool, BranchCurve> byStability = curves.OrderBy(curve => curve.Period).ToLookup(curve => curve.Stable);
        return [.. byStability[true].Select(LineOf), .. shading, .. byStability[false].Select(LineOf)];

        Line LineOf(BranchCurve curve)
        {
            Point[] points = [.. curve.Points.Select(point => new Point(point.Parameter, point.Value))];
            return new Line(curve.Stable ? points : Uncovered(points), Palette.Series(firstInk + Array.IndexOf(periods, curve.Period)))
            {
                Dash = curve.Stable ? Dash.Solid : Dash.Dashed,
                Width = !curve.Stable ? 0.7 : shading.Length > 0 ? 2.2 : 1.1,
                Label = labelled ? $"{(curve.Stable ? "stable" : "unstable")} {ModeRegions.Meaning(new ModeLabel(Mode.Cycle, curve.Period, 0))}" : null,
            };
        }
    }

    /// <summary>
    /// The line without its pieces that lie on earlier dashed ones, as all branches without predators do in the predators'
    /// panel. Dashes out of step would add up to a solid line, which means stable.
    /// </summary>
    private List<Point> Uncovered(Point[] points)
    {
        (int, int)[][] pieces = [.. points.Zip(points.Skip(1), CellsBetween)];
        List<Point> kept = [.. points.Take(1)];
        foreach ((int i, (int, int)[] cells) in pieces.Index())
        {
            kept.AddRange(cells.All(dashed.Contains) ? [Point.Gap, points[i + 1]] : [points[i + 1]]);
        }

        dashed.UnionWith(pieces.SelectMany(cells => cells));
        return kept;
    }

    private (int, int)[] CellsBetween(Point a, Point b)
    {
        ((int x, int y), (int endX, int endY)) = (CellOf(a), CellOf(b));
        int steps = Math.Max(1, Math.Max(Math.Abs(endX - x), Math.Abs(endY - y)));
        return [.. Enumerable.Range(0, steps + 1).Select(i => (x + ((endX - x) * i / steps), y + ((endY - y) * i / steps)))];
    }

    private (int X, int Y) CellOf(Point point) => (
        (int)Math.Clamp(Grain * (point.X - extent.Left) / (extent.Right - extent.Left), -Grain, 2 * Grain),
        (int)Math.Clamp(Grain * (point.Y - extent.Bottom) / (extent.Top - extent.Bottom), -Grain, 2 * Grain));
}
