using GpuDynamics.Analyses.Orbits;

namespace GpuDynamics.Figures;

/// <summary>Quantities of an orbit against the step.</summary>
internal static class SeriesPanel
{
    /// <summary>Up to so many steps each get a marker, and up to the second number they are joined by a line.</summary>
    private const int MostMarked = 150, MostJoined = 2000;

    public static Panel Of(Orbit orbit, IReadOnlyList<string> quantities, int from, int to, CancellationToken cancellationToken)
    {
        if (orbit.HasBand)
        {
            return Framed(Bands(orbit, quantities, from, to, cancellationToken), quantities, from, to);
        }

        List<Point>[] series = Collect(orbit.Walk(quantities, from, to, cancellationToken), quantities.Count);
        var layers = new List<Layer>();
        if (orbit.Intervention is { Step: int step } && step <= to)
        {
            List<Point>[] undisturbed = Collect(orbit.Legs[0].Walk(quantities, Math.Max(from, step), to, cancellationToken), quantities.Count);
            layers.AddRange(undisturbed.Select(points => new Markers(points, Palette.Guide) { Size = to - from <= MostMarked ? 2.4 : 0.9, Label = "undisturbed" }));
            double[] values = [.. series.Concat(undisturbed).SelectMany(points => points).Select(point => point.Y).Where(double.IsFinite).DefaultIfEmpty()];
            layers.Add(new Line([new(step, values.Min()), new(step, values.Max())], Ink.Black) { Dash = Dash.Dotted, Width = 0.8 });
        }

        foreach ((int i, List<Point> points) in series.Index())
        {
            string? label = quantities.Count > 1 ? Symbols.Expression(quantities[i]) : null;
            if (to - from <= MostJoined)
            {
                layers.Add(new Line(points, Palette.Series(i)) { Width = 0.7, Label = label });
            }

            if (to - from is <= MostMarked or > MostJoined)
            {
                layers.Add(new Markers(points, Palette.Series(i)) { Size = to - from > MostJoined ? 0.9 : 2.4, Shape = (MarkerShape)(i % 4), Label = label });
            }
        }

        return Framed(layers, quantities, from, to);
    }

    private static Panel Framed(List<Layer> layers, IReadOnlyList<string> quantities, int from, int to) => new(
        new PanelAxis("n", from, to) { WholeNumbers = true }, new PanelAxis(string.Join(", ", quantities.Select(Symbols.Expression))),
        layers);

    /// <summary>The band of each quantity over the replicates, and over all bands their ends and their medians.</summary>
    private static List<Layer> Bands(Orbit orbit, IReadOnlyList<string> quantities, int from, int to, CancellationToken cancellationToken)
    {
        (int Step, Spread[] Values)[] rows = [.. Ensemble.Walk(orbit, quantities, from, to, cancellationToken)];
        List<Layer> layers = [];
        foreach ((int i, string quantity) in quantities.Index())
        {
            Point[] Along(Func<Spread, double> part) => Array.ConvertAll(rows, row => new Point(row.Step, part(row.Values[i])));
            var band = new Band(Along(spread => spread.Low), Along(spread => spread.High), Palette.Series(i));
            layers.Insert(0, band);
            layers.AddRange(quantities.Count == 1 ? [] : [new Line([.. band.Low, Point.Gap, .. band.High], band.Ink) { Width = 0.25 }]);
            layers.Add(
                new Line(Along(spread => spread.Median), band.Ink) { Label = quantities.Count > 1 ? Symbols.Expression(quantity) : null });
        }

        return layers;
    }

    private static List<Point>[] Collect(IEnumerable<(int Step, double[] Values)> rows, int count)
    {
        List<Point>[] series = [.. Enumerable.Range(0, count).Select(_ => new List<Point>())];
        foreach ((int step, double[] values) in rows)
        {
            for (int i = 0; i < count; i++)
            {
                series[i].Add(new Point(step, values[i]));
            }
        }

        return series;
    }
}
