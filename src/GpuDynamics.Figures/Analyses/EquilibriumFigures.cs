namespace GpuDynamics.Figures;

/// <summary>Draws fixed points and cycles.</summary>
public static class EquilibriumFigures
{
    private const double MarkSize = 5.5;

    /// <summary>
    /// The points over the first two states, filled where stable and open where not, beside their multipliers and the unit
    /// circle. For a model of one state, each point is drawn against the next.
    /// </summary>
    public static Figure ToFigure(this EquilibriumSet equilibria)
    {
        ArgumentNullException.ThrowIfNull(equilibria);
        return Of(equilibria, 0, Math.Min(1, equilibria.Model.States.Count - 1));
    }

    /// <summary>The figure over two states, by number. If they are the same, the vertical one is taken a step later.</summary>
    internal static Figure Of(EquilibriumSet equilibria, int x, int y)
    {
        const double reach = 2.5;
        (Model model, int lag) = (equilibria.Model, x == y ? 1 : 0);
        (string across, string up) = (Symbols.Of(model.States[x]), Symbols.Of(model.States[y]));
        Layer[] ellipses = [.. NoiseEllipses.Of(equilibria, x, y)];
        var points = new Panel(
            new PanelAxis(x == y ? $"{across}(n)" : across),
            new PanelAxis(x == y ? $"{up}(n + 1)" : up),
            [.. ellipses, .. Marks(
                equilibria, cycle => cycle.Points.Select((point, i) => new Point(point[x], cycle.Points[(i + lag) % cycle.Period][y])))]);
        var multipliers = new Panel(
            new PanelAxis("Re μ", -reach, reach),
            new PanelAxis("Im μ", -reach, reach),
            [
                new Line([.. Enumerable.Range(0, 181).Select(i => new Point(double.CosPi(i / 90.0), double.SinPi(i / 90.0)))], Palette.Guide),
                .. Marks(equilibria, cycle => cycle.Multipliers.Select(multiplier => new Point(multiplier.Real, multiplier.Imaginary))),
            ]);
        int hidden = equilibria.Cycles.SelectMany(cycle => cycle.Multipliers).Count(value => !(Math.Max(Math.Abs(value.Real), Math.Abs(value.Imaginary)) <= reach));
        int without = equilibria.Cycles.Count(cycle => cycle.Multipliers.Count == 0);
        return new Figure(equilibria.Scheduler, points with { Aspect = 1 }, multipliers with { Aspect = 1 })
        {
            Columns = 2,
            Legends = Legends.Shared,
            Caption = $"{Captions.Of(model, [], withStart: false)} Solutions and their multipliers μ{(hidden > 0 ? $"; {hidden} off the scale" : "")}."
                + (ellipses.Length > 0 ? NoiseEllipses.Caption : "")
                + (without > 0 ? $" {without} of the solutions {(without == 1 ? "has" : "have")} none." : "")
                + (equilibria.IncompletePeriods.Count > 0 ? $" Of {equilibria.IncompleteInWords}, only some are shown." : ""),
        };
    }

    private static IEnumerable<Markers> Marks(EquilibriumSet equilibria, Func<Cycle, IEnumerable<Point>> pointsOf) =>
        equilibria.Cycles.Where(cycle => cycle.Multipliers.Count == 0).ToList() is [_, ..] undecided
            ? [.. Decided(equilibria, pointsOf), new([.. undecided.SelectMany(pointsOf)], Palette.Guide) { Size = MarkSize, Open = true, Label = "no multipliers" }]
            : Decided(equilibria, pointsOf);

    private static IEnumerable<Markers> Decided(EquilibriumSet equilibria, Func<Cycle, IEnumerable<Point>> pointsOf) =>
        from cycle in equilibria.Cycles
        where cycle.Multipliers.Count > 0
        group cycle by (cycle.Stable, cycle.Period) into alike
        orderby alike.Key
        select new Markers([.. alike.SelectMany(pointsOf)], Palette.Series(alike.Key.Period - 1))
        {
            Shape = (MarkerShape)((alike.Key.Period - 1) % Enum.GetValues<MarkerShape>().Length),
            Size = MarkSize,
            Open = !alike.Key.Stable,
            Label = $"{(alike.Key.Period == 1 ? "fixed point" : $"{alike.Key.Period}-cycle")}, {(alike.Key.Stable ? "stable" : "not stable")}",
        };
}
