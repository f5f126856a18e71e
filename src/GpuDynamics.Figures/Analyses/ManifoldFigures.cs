namespace GpuDynamics.Figures;

/// <summary>Draws the curves of saddles.</summary>
public static class ManifoldFigures
{
    /// <summary>More crossings than this would hide the curves, and are not marked.</summary>
    private const int MostCrossings = 400;

    /// <summary>A saddle bounds basins if this share of its stable points lies at a change of colour.</summary>
    private const double Mostly = 0.6;

    private static readonly Line Stable = new([], Palette.Series(0)) { Width = 0.8, Label = "stable curve" };
    private static readonly Line Unstable = new([], Palette.Series(1)) { Width = 0.6, Label = "unstable curve" };
    private static readonly Line Singular = new([], Palette.Guide) { Dash = Dash.Dashed, Width = 0.8, Label = "singular Jacobian" };
    private static readonly Line Critical = new([], Palette.Series(2)) { Dash = Dash.Dashed, Width = 0.9, Label = "critical curve" };
    private static readonly Markers Crossings = new([], Ink.Black) { Size = 1.9, Label = "crossing" };

    /// <summary>The stable curves in blue and the unstable ones in red, with the saddles, the crossings and any critical curves.</summary>
    public static Figure ToFigure(this ManifoldSet manifolds)
    {
        ArgumentNullException.ThrowIfNull(manifolds);
        (Model model, StateRange x, StateRange y) = (manifolds.Model, manifolds.X, manifolds.Y);
        Point[] crossings = Placed(manifolds, manifolds.Crossings.Select(crossing => crossing.Point));
        Layer[] layers =
        [
            .. Lines(manifolds, curve => curve.Rank == 0, Singular),
            .. Lines(manifolds, curve => curve.Rank > 0, Critical),
            .. Lines(manifolds, curve => curve.Kind == ManifoldKind.Stable, Stable),
            .. Lines(manifolds, curve => curve.Kind == ManifoldKind.Unstable, Unstable),
            .. crossings.Length is > 0 and <= MostCrossings ? [Crossings with { Points = crossings }] : (Layer[])[],
            .. Saddles(manifolds),
        ];
        var middle = new Point((x.Low + x.High) / 2, (y.Low + y.High) / 2);
        var panel = new Panel(
            new PanelAxis(Symbols.Of(x.State), x.Low, x.High),
            new PanelAxis(Symbols.Of(y.State), y.Low, y.High),
            manifolds.Curves.Count > 0 ? layers
                : [.. layers, new Note(middle, manifolds.Saddles.Count > 0 ? "no curve" : "no saddle found")]);
        return new Figure(manifolds.Scheduler, panel with { Aspect = 1 })
        {
            Caption = $"{Captions.Of(model, [], withStart: false)} Curves of {Subject(manifolds)}.{Remarks(manifolds)}"
                + (manifolds.Crossings.Count > MostCrossings ? " The crossings are too many to mark." : ""),
        };
    }

    /// <summary>
    /// The stable curves over basins whose axes are the window's states. Those of a saddle that lies within a basin are faint.
    /// </summary>
    internal static Figure Over(Figure basins, ManifoldSet manifolds)
    {
        Panel panel = basins.Panels[0];
        LabelRaster raster = panel.Layers.OfType<LabelRaster>().First();
        HashSet<int?> bounding = [.. manifolds.Curves.Where(curve => curve.Kind == ManifoldKind.Stable).GroupBy(curve => curve.Saddle)
            .Where(curves =>
                Placed(manifolds, curves.SelectMany(curve => curve.Points)).Average(point => IsAtChange(raster, point) ? 1.0 : 0) > Mostly)
            .Select(curves => curves.Key)];
        var faint = new Line([], Palette.Guide) { Width = 0.4, IsCased = false, Label = "stable curve within a basin" };
        var bold = new Line([], Ink.Black) { Width = 0.7, Label = "stable curve" };
        return new Figure(panel.Under(
        [
            .. Lines(manifolds, curve => curve.Kind == ManifoldKind.Stable && !bounding.Contains(curve.Saddle), faint),
            .. Lines(manifolds, curve => curve.Kind == ManifoldKind.Stable && bounding.Contains(curve.Saddle), bold),
            .. Saddles(manifolds),
        ]))
        {
            Caption = $"{basins.Caption} Lines: stable curves of {Subject(manifolds)}.{Remarks(manifolds)}",
        };
    }

    /// <summary>Whether the pixels round a point differ.</summary>
    private static bool IsAtChange(LabelRaster raster, Point point)
    {
        const int Reach = 2;
        Extent extent = raster.Extent;
        int column = (int)(raster.Width * (point.X - extent.Left) / (extent.Right - extent.Left));
        int row = (int)(raster.Height * (point.Y - extent.Bottom) / (extent.Top - extent.Bottom)), own = At(0, 0);
        return Enumerable.Range(-Reach, (2 * Reach) + 1).Any(k => At(k, 0) != own || At(0, k) != own);

        int At(int right, int up) =>
            raster.Cells[(Math.Clamp(row + up, 0, raster.Height - 1) * raster.Width) + Math.Clamp(column + right, 0, raster.Width - 1)];
    }

    private static string Subject(ManifoldSet manifolds) =>
        manifolds.Settings.Search.Lengths(manifolds.Model)[^1] is > 1 and int longest ? $"saddles up to period {longest}" : "saddle points";

    private static string Remarks(ManifoldSet manifolds) =>
        (manifolds.Model.Forcing > 1 ? " They lie in the starting phase of the forcing." : "")
        + (manifolds.Model.States.Count > 2 ? " They are projected on the plane." : "")
        + (manifolds.IsCutShort ? " Some go on beyond what is shown." : "")
        + (manifolds.HasOmissions ? " Some manifolds are left out." : "");

    /// <summary>All curves of a kind as one line, so that over basins the white edge of one does not hide its neighbour.</summary>
    private static Line[] Lines(ManifoldSet manifolds, Func<ManifoldCurve, bool> isOfKind, Line pen) =>
        manifolds.Curves.Where(isOfKind).SelectMany(curve => Placed(manifolds, curve.Points).Append(Point.Gap)).ToArray() is [_, ..] points
            ? [pen with { Points = points }]
            : [];

    private static Markers[] Saddles(ManifoldSet manifolds) => manifolds.Saddles.Count == 0 ? []
        : [new Markers(Placed(manifolds, manifolds.SaddlePoints.SelectMany(points => points)), Ink.Black)
        {
            Shape = MarkerShape.Square,
            Size = 4.5,
            Open = true,
            Label = "saddle",
        }];

    private static Point[] Placed(ManifoldSet manifolds, IEnumerable<IReadOnlyList<double>> points)
    {
        List<string> states = [.. manifolds.Model.States];
        (int x, int y) = (states.IndexOf(manifolds.X.State), states.IndexOf(manifolds.Y.State));
        return [.. points.Select(point => new Point(point[x], point[y]))];
    }
}
