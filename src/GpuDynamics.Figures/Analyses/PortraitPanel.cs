using GpuDynamics.Analyses.Orbits;

namespace GpuDynamics.Figures;

/// <summary>One quantity of an orbit against another: the settled orbit in colour, and the way to a cycle in grey.</summary>
internal static class PortraitPanel
{
    /// <param name="orbit">The orbit.</param>
    /// <param name="x">The horizontal quantity.</param>
    /// <param name="y">The vertical quantity.</param>
    /// <param name="steps">The steps to show, all as settled. Without them the first fifth of the budget counts as the transient.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Panel Of(Orbit orbit, string x, string y, (int From, int To)? steps, CancellationToken cancellationToken)
    {
        var layers = new List<Layer>();
        foreach ((int i, OrbitLeg leg) in orbit.Legs.Index())
        {
            bool isLast = i == orbit.Legs.Count - 1;
            OrbitOutcome outcome = isLast ? orbit.Outcome : orbit.Undisturbed;
            int shown = Math.Min(orbit.Settings.Steps, OrbitView.MostSteps);
            (int from, int to) = steps is var (first, last) ? (first, isLast ? last : Math.Min(last, orbit.Legs[1].Origin - 1)) : (leg.Origin, leg.Origin + shown);
            Point[] points = [.. leg.Walk([x, y], from, to, cancellationToken).Select(row => new Point(row.Values[0], row.Values[1]))];

            int transient = steps is null && outcome.FailedAt is null ? points.Length / 5 : 0;
            bool isSparse = points.Length <= 300 || (outcome.Label.Mode == Mode.Cycle && steps is null);
            layers.Insert(0, new Markers(isSparse ? points[..transient] : [], Palette.Guide) { Size = 1.8 });
            layers.Add(new Markers(points[transient..], Palette.Series(i))
            {
                Size = isSparse ? 5 - (1.5 * i) : 0.9,
                Label = orbit.Legs.Count == 1 ? null : isLast ? "after" : "before",
            });
        }

        return new Panel(new PanelAxis(Symbols.Expression(x)), new PanelAxis(Symbols.Expression(y)), layers);
    }
}
