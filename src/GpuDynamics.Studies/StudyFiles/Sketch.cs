using GpuDynamics.Compilation;
using GpuDynamics.Figures;
using GpuDynamics.Figures.Layout;
using GpuDynamics.Text;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>The overlays that need no command: a curve from a formula, a few points, or a few words.</summary>
internal static class Sketch
{
    private const int CurvePoints = 2000;

    /// <summary>What adds the overlay to a panel of <paramref name="host"/>; null if the overlay is a command's.</summary>
    public static Func<Panel, Panel>? Read(Section overlay, Computation host)
    {
        Entry[] kinds = [.. new[] { Keys.Curve, Keys.Points, Keys.Text }.Select(key => overlay.Own(key)).OfType<Entry>()];
        if (kinds is [_, { } second, ..])
        {
            throw second.Invalid($"needs an overlay of its own, apart from '{kinds[0].Key}'.");
        }

        if (kinds is not [{ } entry])
        {
            return null;
        }

        if (entry.Key == Keys.Text)
        {
            var note = new Note(PointOf(overlay.Own(Keys.At) ?? throw entry.Invalid("needs its place, as in at = [1.5, 20]."), host.Model), overlay.Words(entry)!);
            return panel => panel.Under([note]);
        }

        Pen pen = Pen.Read(overlay, key => overlay.Own(key));
        return entry.Key == Keys.Curve ? Curve(entry, overlay, host, pen) : Points(entry, host.Model, pen);
    }

    /// <summary>A number, or an expression of the parameters.</summary>
    public static double ValueOf(Entry entry, Model model)
    {
        string text = entry.AsText();
        return entry.Blame(() => model.Evaluate(text));
    }

    private static Point PointOf(Entry entry, Model model) =>
        entry.Items is [{ } x, { } y] ? new Point(ValueOf(x, model), ValueOf(y, model)) : throw entry.Invalid("must give a point as [x, y].");

    /// <summary>Markers, or with a dash a line, which then has markers only if they are asked for.</summary>
    private static Func<Panel, Panel> Points(Entry entry, Model model, Pen pen)
    {
        Point[] points = entry.Items is [{ Items: not null }, ..] ? [.. entry.Items.Select(item => PointOf(item, model))] : [PointOf(entry, model)];
        Layer line = new Line(points, Ink.Black), markers = new Markers(points, Ink.Black);
        return panel => panel.Under(pen.Apply(pen.Dash is null ? [markers] : pen.Shape is null ? [line] : [line, markers]));
    }

    /// <summary>NAME = EXPR gives one axis as a function of the other, and a bare EXPR the height.</summary>
    private static Func<Panel, Panel> Curve(Entry entry, Section overlay, Computation host, Pen pen)
    {
        string[] sides = entry.AsText().Split('=', 2) is [string left, string right] && !left.AsSpan().ContainsAny("(<>!") ? [left.Trim(), right] : [entry.AsText()];
        int given = sides.Length == 1 ? 1 : host.Axes.ToList().IndexOf(Section.NameIn(host.Model, sides[0], out _) ?? "");
        if (given < 0)
        {
            string axes = host.Axes.Count > 0 ? $"{string.Join(" or ", host.Axes)} = EXPR, or " : "";
            throw entry.Error($"{Printable.Quoted(sides[0])} is not an axis of the panel. Write {axes}just the height as EXPR.");
        }

        (string, string)[] set = [.. overlay.Assignments(host.Model, host.Axes).Select(pair => (pair.Key, pair.Value.AsText()))];
        HostMap map = entry.Blame(() => new HostMap(host.Model.WithAll(set).Bind(host.Axes, [sides[^1]])));
        double Evaluate(double along)
        {
            double[] inputs = [.. host.Axes.Select((_, axis) => axis == given ? double.NaN : along)], value = [0];
            map.Quantities(map.Start(inputs), map.Map.FirstStep, inputs, value);
            return value[0];
        }

        return panel =>
        {
            Extent view = Viewport.ExtentOf(panel);
            (double from, double to) = given == 1 ? (view.Left, view.Right) : (view.Bottom, view.Top);
            double[] places = [.. Enumerable.Range(0, CurvePoints + 1).Select(i => double.Lerp(from, to, (double)i / CurvePoints))];
            List<Point> points = Unbridged(places, Array.ConvertAll(places, Evaluate), given == 1 ? (view.Bottom, view.Top) : (view.Left, view.Right));
            if (!points.Exists(point => point.IsFinite))
            {
                throw entry.Invalid("has no finite value in the panel. Its right side may use the other axis and the parameters.");
            }

            // A level widens the panel to show; any other curve may run off to infinity, and is cut.
            bool level = points.TrueForAll(point => point.Y == points[0].Y);
            PanelAxis x = panel.X with { Low = view.Left, High = view.Right }, y = panel.Y with { Low = view.Bottom, High = view.Top };
            Line line = new(given == 1 ? points : points.ConvertAll(point => new Point(point.Y, point.X)), Ink.Black);
            return (panel with { X = x, Y = level && given == 1 ? panel.Y : y }).Under(pen.Apply([line]));
        };
    }

    /// <summary>The graph, with a gap where it leaps right across the panel, as at a pole.</summary>
    private static List<Point> Unbridged(double[] places, double[] values, (double Low, double High) shown)
    {
        var points = new List<Point>();
        for (int i = 0; i < places.Length; i++)
        {
            if (i > 0 && Math.Min(values[i - 1], values[i]) < shown.Low && Math.Max(values[i - 1], values[i]) > shown.High)
            {
                points.Add(Point.Gap);
            }

            points.Add(new Point(places[i], values[i]));
        }

        return points;
    }
}
