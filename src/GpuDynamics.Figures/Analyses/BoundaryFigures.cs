namespace GpuDynamics.Figures;

/// <summary>Draws bifurcation curves. The dashes of a curve always tell its kind, and a subcritical stretch lies on a pale band.</summary>
public static class BoundaryFigures
{
    private static readonly Ink Band = new(Rgb.Of(0xFFD27F), 0xD0), FaintBand = new(Rgb.Of(0xE6E6E6), 0xEA);

    /// <summary>Over a mode map a pale band would be lost among the regions, and under the white edge of its line.</summary>
    private static readonly Ink VividBand = new(Rgb.Of(0xFF2D95), 0x70);

    /// <summary>The parametric portrait: bold where a region of stability ends, thin and grey where the cycle is unstable anyway.</summary>
    public static Figure ToFigure(this BoundarySet boundaries)
    {
        ArgumentNullException.ThrowIfNull(boundaries);
        IReadOnlyList<BoundaryCurve> curves = boundaries.Curves;
        List<int> periods = [.. curves.Where(curve => curve.Stretches(stable: true).Any()).Select(curve => curve.Period).Distinct()];
        Line[] faint = [.. Lines(curves, stable: false, curve => new Line([], Palette.Guide) { Width = 0.6, Label = $"{NameOf(curve.Kind)}, unstable" })];
        Line[] bold = [.. Lines(curves, stable: true, curve => periods.Count == 1
            ? new Line([], Palette.Series((int)curve.Kind)) { Width = 1.5, Label = curve.Period == 1 ? NameOf(curve.Kind) : WithPeriod(curve) }
            : new Line([], Palette.Series(periods.IndexOf(curve.Period))) { Width = 1.5, Label = WithPeriod(curve) })];
        Line[] bands = [.. Bands(curves, stable: false), .. Bands(curves, stable: true)];
        (Plane plane, Model model) = (boundaries.Plane, boundaries.Model);
        Layer[] empty = curves.Count > 0 ? [] : [new Note(new Point((plane.X.Low + plane.X.High) / 2, (plane.Y.Low + plane.Y.High) / 2), "no curve found")];
        var marks = new CodimensionTwoMarks(boundaries.Points);

        // The bands and the faint lines are drawn first, and named last.
        Layer[] layers =
        [
            .. bands.Concat(faint).Select(line => line with { Label = null }), .. bold, .. marks.Layers,
            .. bands.Reverse().Concat(faint).Select(line => line with { Points = [] }), .. empty,
        ];
        return new Figure(boundaries.Scheduler, PlanePanel.Of(plane, model, layers) with { Aspect = 1 })
        {
            Caption = $"{Captions.Of(model, [plane.X.Name, plane.Y.Name], withStart: false)} Bifurcations of {Subject(boundaries)}."
                + (faint.Length > 0 ? " On grey curves another multiplier is outside the unit circle." : "") + marks.Key,
        };

        static string WithPeriod(BoundaryCurve curve) => $"{NameOf(curve.Kind)}, period {curve.Period}";
    }

    internal static Figure Over(Figure map, BoundarySet boundaries)
    {
        BoundarySet stable = boundaries.StableParts();
        Line[] bands = [.. Bands(stable.Curves, stable: true).Select(band => band with { Ink = VividBand, Width = 6 })];
        var marks = new CodimensionTwoMarks(stable.Points);
        return new Figure(map.Panels[0].Under(
        [
            .. bands.Select(line => line with { Label = null }),
            .. Lines(stable.Curves, stable: true, curve => new Line([], Ink.Black) { Label = NameOf(curve.Kind) }),
            .. marks.Layers,
            .. bands.Select(line => line with { Points = [] }),
        ]))
        {
            Caption = $"{map.Caption} Lines: stability boundaries of {Subject(boundaries)}, by continuation.{marks.Key}",
        };
    }

    private static IEnumerable<Line> Lines(IEnumerable<BoundaryCurve> curves, bool stable, Func<BoundaryCurve, Line> pen) =>
        from curve in curves
        from stretch in curve.Stretches(stable)
        select pen(curve) with { Points = Array.ConvertAll(stretch, At), Dash = DashOf(curve.Kind) };

    private static IEnumerable<Line> Bands(IEnumerable<BoundaryCurve> curves, bool stable) =>
        from curve in curves
        from stretch in curve.Stretches(stable, Criticality.Subcritical)
        select new Line(Array.ConvertAll(stretch, At), stable ? Band : FaintBand)
        {
            Width = stable ? 5 : 3,
            Label = stable ? "subcritical (hard)" : "subcritical, unstable",
            IsAnnotation = true,
        };

    private static Point At(BoundaryPoint point) => new(point.X, point.Y);

    private static string Subject(BoundarySet boundaries)
    {
        int longest = boundaries.Settings.Lengths(boundaries.Model)[^1];
        return (longest > 1 ? $"cycles up to period {longest}" : "fixed points")
            + (boundaries.FirstIncomplete is int period ? $" (from period {period} on, only some)" : "")
            + (boundaries.Curves.Any(curve => curve.Period > longest) ? ", and the folds that start at generalised flips" : "");
    }

    private static string NameOf(BifurcationKind kind) => BifurcationMarks.NameOf(kind);

    private static Dash DashOf(BifurcationKind kind) => kind switch
    {
        BifurcationKind.Fold => Dash.Dashed,
        BifurcationKind.Transcritical => Dash.Dotted,
        BifurcationKind.Flip => Dash.Solid,
        _ => Dash.DashDotted,
    };
}
