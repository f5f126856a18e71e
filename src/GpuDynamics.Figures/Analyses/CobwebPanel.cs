using GpuDynamics.Analyses.Orbits;

namespace GpuDynamics.Figures;

/// <summary>The graph of a map of one state, the diagonal, and the orbit's path between the two.</summary>
internal static class CobwebPanel
{
    private const int Samples = 800;

    /// <summary>A forced map has a graph for each value of n. Of more than this, an even selection is drawn.</summary>
    private const int MostGraphs = 6;

    public static Panel Of(Orbit orbit, int from, int to, CancellationToken cancellationToken)
    {
        string state = orbit.Model.States[0], symbol = Symbols.Of(state);
        (int Step, double Value)[] visited =
            [.. orbit.Walk([state], from, to, cancellationToken).Select(row => (row.Step, row.Values[0])).Where(row => double.IsFinite(row.Item2))];
        (double low, double high) = Frame([.. visited.Select(row => row.Value).DefaultIfEmpty()], orbit.Model.RangeOf(state));

        List<Layer> layers = [new Line([new(low, low), new(high, high)], Palette.Guide) { Width = 0.8 }];
        OrbitLeg[] legs = orbit.Intervention?.Changes.Keys.Any(name => orbit.Model.DeclaredName(name) != state) == true ? [.. orbit.Legs] : [orbit.Legs[0]];
        int forcing = orbit.Model.Forcing, graphs = Math.Min(forcing, MostGraphs);
        foreach ((int i, OrbitLeg leg) in legs.Index())
        {
            layers.AddRange(Enumerable.Range(0, graphs).Select(g => new Line(Graph(leg, g * forcing / graphs, low, high), Palette.Series(g + 1))
            {
                Dash = i + 1 < legs.Length ? Dash.Dashed : Dash.Solid,
                Label = forcing > 1 && i + 1 == legs.Length ? $"n = {g * forcing / graphs}" : null,
            }));
        }

        layers.Add(new Line(Path(visited, orbit.Intervention?.Step), Palette.Series(0)) { Width = 0.5 });
        layers.Add(new Markers([.. visited.Take(1).Select(row => new Point(row.Value, row.Value))], Palette.Series(0)) { Open = true });
        return new Panel(new PanelAxis($"{symbol}(n)", low, high), new PanelAxis($"{symbol}(n + 1)", low, high), layers);
    }

    /// <summary>The visited values with a margin, or the model's range if they lie in it and fill a good part of it.</summary>
    private static (double Low, double High) Frame(double[] values, (double Low, double High)? range)
    {
        const double Huge = 1e300;
        double least = Math.Clamp(values.Min(), -Huge, Huge), most = Math.Clamp(values.Max(), -Huge, Huge);
        double margin = 0.25 * Math.Max(most - least, most == 0 && least == 0 ? 1 : 0.2 * Math.Abs(most));
        (double low, double high) = (least - margin, most + margin);
        return range is not var (floor, ceiling) || least < floor || most > ceiling ? (low, high)
            : high - low > 0.6 * (ceiling - floor) ? (floor, ceiling)
            : (Math.Max(low, floor), Math.Min(high, ceiling));
    }

    private static List<Point> Graph(OrbitLeg leg, int n, double low, double high)
    {
        var points = new List<Point>();
        double[] next = [0];
        for (int i = 0; i <= Samples; i++)
        {
            double x = double.Lerp(low, high, (double)i / Samples);
            leg.MapAtMean.Step([x], n, [], next);

            // A jump of the map, as where an angle wraps, is not drawn as a wall.
            if (i > 0 && Math.Abs(next[0] - points[^1].Y) > (high - low) / 4)
            {
                points.Add(Point.Gap);
            }

            points.Add(new Point(x, next[0]));
        }

        return points;
    }

    /// <summary>From the diagonal to the graph and back for each step. An intervention is no step of the map, and breaks the path.</summary>
    private static List<Point> Path((int Step, double Value)[] visited, int? intervention)
    {
        var path = new List<Point>();
        foreach ((int i, (int step, double value)) in visited.Index())
        {
            path.Add(i == 0 || step == intervention ? Point.Gap : new Point(visited[i - 1].Value, value));
            path.Add(new Point(value, value));
        }

        return path;
    }
}
