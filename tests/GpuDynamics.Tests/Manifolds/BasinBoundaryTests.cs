using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Manifolds;

/// <summary>Basins come from iterating forwards and stable curves from solving backwards, so each checks the other.</summary>
public class BasinBoundaryTests
{
    private const int Cells = 80;

    // Only the first map can be inverted. The third has an island of one basin in the other, and in the last two species compete.
    [Theory]
    [InlineData("henon", "a=0.3", "x=-6:6 y=-6:6", 1)]
    [InlineData("quadratic.model", "b=-0.4", "x y", 2)]
    [InlineData("state x = 0 in -2:2, y = 0 in -2:2; x' = x/2; y' = 0.4*tanh(6*y*(x^2 + (y - 1.2)^2 - 0.25))", "", "x y", 1)]
    [InlineData("state x = 1 in 0:4, y = 1 in 0:4; x' = x*exp(1.5*(1 - x - 1.3*y)); y' = y*exp(0.9*(1 - y - 1.2*x))", "", "y=0:2 x=0:3", 1)]
    public void Stable_curves_run_along_the_changes_of_colour(string text, string values, string axes, int period)
    {
        Model model = ModelOf(text, values);
        var plane = new Plane(model.ParseAxis(axes.Split(' ')[0], Cells), model.ParseAxis(axes.Split(' ')[1], Cells));
        using var engine = Engine.Create(new EngineOptions { Device = "cpu" });
        BasinMap basins = engine.Basins(model, plane, new OrbitSettings { Steps = 1000 });
        ManifoldSet found =
            engine.Manifolds(model, new ManifoldSettings { Search = new() { Period = period }, StableOnly = true }.Over(model, plane));
        (int x, int y) = plane.X.Name == model.States[0] ? (0, 1) : (1, 0);

        // Both lists are in cells, with a cell's centre at its number. A chord is shorter than a cell.
        (double X, double Y)[] onCurves =
            [.. found.Curves.SelectMany(curve => curve.Points).Select(point => (InCells(plane.X, point[x]), InCells(plane.Y, point[y])))];
        (double X, double Y)[] changes =
        [
            .. from i in Enumerable.Range(0, Cells)
               from j in Enumerable.Range(0, Cells)
               from next in new[] { (I: i + 1, J: j), (I: i, J: j + 1) }
               where next.I < Cells && next.J < Cells && basins[i, j].Attractor != basins[next.I, next.J].Attractor
               select ((i + next.I) / 2.0, (j + next.J) / 2.0),
        ];

        Assert.InRange(changes.Length, Cells, int.MaxValue);
        Assert.InRange(changes.Max(change => Distance(change, onCurves)), 0, 0.75);
        onCurves = [.. onCurves.Where(point => Math.Min(point.X, point.Y) > 0 && Math.Max(point.X, point.Y) < Cells - 1)];
        Assert.InRange(onCurves.Max(point => Distance(point, changes)), 0, 1.5);

        static double InCells(Axis axis, double value) => ((value - axis.Low) / (axis.High - axis.Low) * Cells) - 0.5;

        static double Distance((double X, double Y) point, (double X, double Y)[] others) =>
            others.Min(other => double.Hypot(other.X - point.X, other.Y - point.Y));
    }
}
