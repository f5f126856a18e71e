using GpuDynamics.Analyses.Covariance;

namespace GpuDynamics.Figures;

/// <summary>The ellipses within which weak noise keeps two states for 95% of the time.</summary>
internal static class NoiseEllipses
{
    public const string Caption = " Ellipses hold 95% of the scatter that the noise causes, if it is weak.";

    private const int Corners = 120;

    /// <summary>A standard normal point in the plane lies beyond a radius r with the chance exp(−r²/2).</summary>
    private static readonly double Radius = Math.Sqrt(-2 * Math.Log(0.05));

    /// <summary>One for each point of a stable cycle. If the two states are the same, the vertical one is taken a step later.</summary>
    public static IEnumerable<Layer> Of(EquilibriumSet equilibria, int x, int y)
    {
        var scatter = new Scatter(equilibria.Model);
        foreach (Cycle cycle in equilibria.Cycles)
        {
            PointScatter[] points = scatter.Round(cycle, CancellationToken.None);
            for (int i = 0; i < points.Length; i++)
            {
                int other = x == y ? (i + 1) % points.Length : i;
                double across = Math.Sqrt(points[i].Covariance[x][x]), both = (x == y ? points[i].WithNext : points[i].Covariance)[y][x];

                // The Cholesky factor takes the unit circle to the ellipse, also where that is flat.
                double along = across > 0 ? both / across : 0;
                double up = Math.Sqrt(Math.Max(0, points[other].Covariance[y][y] - (along * along)));
                var centre = new Point(cycle.Points[i][x], cycle.Points[other][y]);
                IEnumerable<Point> outline = Enumerable.Range(0, Corners + 1).Select(corner => double.SinCosPi(2.0 * corner / Corners))
                    .Select(turn =>
                    new Point(centre.X + (Radius * across * turn.CosPi), centre.Y + (Radius * ((along * turn.CosPi) + (up * turn.SinPi)))));
                if (across > 0 || up > 0)
                {
                    yield return new Line([.. outline], Palette.Series(cycle.Period - 1)) { Width = 0.7 };
                }
            }
        }
    }
}
