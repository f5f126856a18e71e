namespace GpuDynamics.Figures;

/// <summary>Draws the branches of one panel: solid where they are stable, and dashed where not.</summary>
internal sealed class BranchLines(Extent extent)
{
    /// <summary>Lines count as coinciding where they pass through the same cells of a grid with so many along each side.</summary>
    private const int Grain = 1000;

    private readonly HashSet<(int, int)> dashed = [];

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
