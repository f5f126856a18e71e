using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>
/// Contour lines of a grid of values, by marching squares. They end at empty cells and at jumps, where they would pile up, and the
/// short loops of a speckled region are left out.
/// </summary>
internal static class Contours
{
    /// <summary>The most cells along a side of the grid. A larger chart is reduced by medians, which also calms its speckle.</summary>
    public const int Side = 256;

    /// <summary>The fewest intervals between levels. Round steps make up to 2.5 times as many.</summary>
    private const int FewestLevels = 4;

    /// <summary>A line is drawn if it spans the first share of the panel, and labelled if the second.</summary>
    private const double ShortestLine = 0.06, ShortestLabelled = 0.2;

    /// <summary>A label keeps the first share of the panel from edges and from other levels, and the second from other labels.</summary>
    private const double LineRoom = 0.02, LabelRoom = 0.1;

    /// <summary>The places along a line that are tried for its label.</summary>
    private const int Places = 16;

    /// <summary>The lines at round values between the ends of a scale, each level with one label where there is room.</summary>
    public static IEnumerable<Layer> Of(ReducedValues grid, Extent extent, double low, double high)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10((high - low) / FewestLevels)));
        double step = decade * ((double[])[5, 2, 1]).First(factor => factor == 1 || factor * decade * FewestLevels <= high - low);
        (double Level, List<Point> Points)[] lines =
        [
            .. from i in Enumerable.Range(1, 4 * FewestLevels)
               let level = (Math.Floor(low / step) + i) * step
               where level > low + (step / 100) && level < high - (step / 100)
               from line in Trace(grid, level, step)
               where Span(line) >= ShortestLine
               select (level, line),
        ];

        Point Placed(Point share) => new(double.Lerp(extent.Left, extent.Right, share.X), double.Lerp(extent.Bottom, extent.Top, share.Y));
        Ink InkOn(double level) => Ink.Of(level - low < 0.35 * (high - low) ? 0xD8D8D8 : 0x202020);
        return
        [
            .. lines.Select(line => new Line(line.Points.ConvertAll(Placed), InkOn(line.Level)) { Width = 0.45, IsCased = false }),
            .. Labels(lines).Select(label => new Note(Placed(label.At), Symbols.Number(label.Level, 10))),
        ];
    }

    private static List<(Point At, double Level)> Labels((double Level, List<Point> Points)[] lines)
    {
        List<(Point At, double Level)> labels = [];
        foreach (var own in lines.Where(line => Span(line.Points) >= ShortestLabelled).GroupBy(line => line.Level, line => line.Points))
        {
            Point[] others = [.. lines.Where(line => line.Level != own.Key).SelectMany(line => line.Points)];
            double Room(Point at) => labels.Exists(label => Distance(label.At, at) < LabelRoom) ? 0
                : others.Select(point => Distance(point, at)).Append(0.5 - Math.Max(Math.Abs(at.X - 0.5), Math.Abs(at.Y - 0.5)))
                .Append(LabelRoom).Min();
            Point best = own.OrderByDescending(Span).Take(2)
                .SelectMany(line =>
                    Enumerable.Range(1, Places - 1).OrderBy(i => Math.Abs(i - (Places / 2))).Select(i => line[i * line.Count / Places]))
                .MaxBy(Room);
            labels.AddRange(Room(best) >= LineRoom ? [(best, own.Key)] : []);
        }

        return labels;
    }

    private static double Distance(Point a, Point b) => Math.Max(Math.Abs(a.X - b.X), Math.Abs(a.Y - b.Y));

    private static double Span(List<Point> line) =>
        Distance(new(line.Min(point => point.X), line.Min(point => point.Y)), new(line.Max(point => point.X), line.Max(point => point.Y)));

    /// <summary>
    /// The lines of one level, in shares of the panel. A piece runs from one edge between two cells to another, with the higher values on
    /// its left.
    /// </summary>
    private static IEnumerable<List<Point>> Trace(ReducedValues grid, double level, double largestRise)
    {
        (int width, int height, float[] values) = grid;
        Dictionary<(int, int), (int, int)> onward = [];
        for (int cell = 0; cell < (height - 1) * width; cell++)
        {
            if (cell % width < width - 1)
            {
                Cross(values, [cell, cell + 1, cell + width + 1, cell + width], level, largestRise, onward);
            }
        }

        // Open lines come first, from their beginnings. What is left is loops.
        HashSet<(int, int)> reached = [.. onward.Values];
        foreach ((int, int) start in onward.Keys.OrderBy(reached.Contains).ToArray().Where(onward.ContainsKey))
        {
            List<Point> line = [On(start)];
            for ((int, int) edge = start; onward.Remove(edge, out edge);)
            {
                line.Add(On(edge));
            }

            yield return line;
        }

        Point On((int From, int To) edge)
        {
            double share = (level - values[edge.From]) / (values[edge.To] - values[edge.From]);
            return new Point(
                (double.Lerp(edge.From % width, edge.To % width, share) + 0.5) / width,
                (double.Lerp(edge.From / width, edge.To / width, share) + 0.5) / height);
        }
    }

    /// <summary>Adds the pieces in the square of four cells, which are given anticlockwise.</summary>
    private static void Cross(
        float[] values, ReadOnlySpan<int> corners, double level, double largestRise, Dictionary<(int, int), (int, int)> onward)
    {
        (float least, float most) = (float.PositiveInfinity, float.NegativeInfinity);
        foreach (int corner in corners)
        {
            (least, most) = (Math.Min(least, values[corner]), Math.Max(most, values[corner]));
        }

        for (int side = 0; least < level && most >= level && most - least <= largestRise && side < 4; side++)
        {
            (int from, int to) = (corners[side], corners[(side + 1) % 4]);
            if (values[from] >= level && values[to] < level)
            {
                int rising = side + 2;
                while (values[corners[rising % 4]] < level)
                {
                    rising++;
                }

                (int below, int above) = (corners[(rising - 1) % 4], corners[rising % 4]);
                onward[(Math.Min(from, to), Math.Max(from, to))] = (Math.Min(below, above), Math.Max(below, above));
            }
        }
    }
}
