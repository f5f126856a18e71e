namespace GpuDynamics.Figures;

/// <summary>Draws bifurcation curves. The dashes of a curve always tell its kind.</summary>
public static class BoundaryFigures
{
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
        (Plane plane, Model model) = (boundaries.Plane, boundaries.Model);
        Layer[] empty = curves.Count > 0 ? [] : [new Note(new Point((plane.X.Low + plane.X.High) / 2, (plane.Y.Low + plane.Y.High) / 2), "no curve found")];

        // The faint lines are drawn first, and named last.
        Layer[] layers = [.. faint.Select(line => line with { Label = null }), .. bold, .. Cusps(curves), .. faint.Select(line => line with { Points = [] }), .. empty];
        return new Figure(boundaries.Scheduler, PlanePanel.Of(plane, model, layers) with { Aspect = 1 })
        {
            Caption = $"{Captions.Of(model, [plane.X.Name, plane.Y.Name], withStart: false)} Bifurcations of {Subject(boundaries)}."
                + (faint.Length > 0 ? " On grey curves another multiplier is outside the unit circle." : ""),
        };

        static string WithPeriod(BoundaryCurve curve) => $"{NameOf(curve.Kind)}, period {curve.Period}";
    }

    internal static Figure Over(Figure map, BoundarySet boundaries)
    {
        IReadOnlyList<BoundaryCurve> curves = boundaries.StableParts().Curves;
        return new Figure(map.Panels[0].Under([.. Lines(curves, stable: true, curve => new Line([], Ink.Black) { Label = NameOf(curve.Kind) }), .. Cusps(curves)]))
        {
            Caption = $"{map.Caption} Lines: stability boundaries of {Subject(boundaries)}, by continuation.",
        };
    }

    private static IEnumerable<Line> Lines(IEnumerable<BoundaryCurve> curves, bool stable, Func<BoundaryCurve, Line> pen) =>
        from curve in curves
        from stretch in curve.Stretches(stable)
        select pen(curve) with { Points = Array.ConvertAll(stretch, At), Dash = DashOf(curve.Kind) };

    private static Layer[] Cusps(IEnumerable<BoundaryCurve> curves) =>
        curves.SelectMany(curve => curve.Cusps).Where(cusp => cusp.Stable).Select(At).ToArray() is { Length: > 0 } cusps
            ? [new Markers(cusps, Ink.Black) { Label = "cusp" }]
            : [];

    private static Point At(BoundaryPoint point) => new(point.X, point.Y);

    private static string Subject(BoundarySet boundaries) =>
        (boundaries.Settings.Lengths(boundaries.Model)[^1] is > 1 and int longest ? $"cycles up to period {longest}" : "fixed points")
        + (boundaries.FirstIncomplete is int period ? $" (from period {period} on, only some)" : "");

    private static string NameOf(BifurcationKind kind) => kind == BifurcationKind.NeimarkSacker ? "Neimark–Sacker" : kind.ToString().ToLowerInvariant();

    private static Dash DashOf(BifurcationKind kind) => kind switch
    {
        BifurcationKind.Fold => Dash.Dashed,
        BifurcationKind.Transcritical => Dash.Dotted,
        BifurcationKind.Flip => Dash.Solid,
        _ => Dash.DashDotted,
    };
}
