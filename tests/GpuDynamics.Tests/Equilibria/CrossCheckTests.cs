using static GpuDynamics.Tests.Equilibria.Known;

namespace GpuDynamics.Tests.Equilibria;

/// <summary>Iteration and continuation share nothing but the map, so each checks the other. The planes have no coexisting attractors.</summary>
public class CrossCheckTests
{
    private const int Cells = 80;

    [Theory]
    [InlineData("fox-rodent", "w=0.5:4 r1=4.6:11", 2)]
    [InlineData("fox-rodent", "w=0.5:4 r1=0.5:3", 1)]
    [InlineData("henon", "a=-0.5:1.2 b=-0.1:0.3", 4)]
    [InlineData("ricker-periodic", "alpha=6.5:9 rho=1:6", 4)]
    public void Stability_boundaries_run_along_the_colour_changes(string model, string axes, int period)
    {
        BoundarySet boundaries = Curves(model, axes, period, cells: Cells).StableParts();
        using Engine engine = Engine.Create(new EngineOptions { Device = "cpu" });
        ModeMap map = engine.Modes(boundaries.Model, boundaries.Plane);
        (Axis x, Axis y) = (map.Plane.X, map.Plane.Y);

        // Both lists are in cells, with a cell's centre at its number. A step of a curve is less than half a cell.
        (double X, double Y)[] onCurves = [.. boundaries.Curves.SelectMany(curve => curve.Points).Select(point =>
            (((point.X - x.Low) / (x.High - x.Low) * Cells) - 0.5, ((point.Y - y.Low) / (y.High - y.Low) * Cells) - 0.5))];
        (double X, double Y)[] changes =
        [
            .. from i in Enumerable.Range(0, Cells)
               from j in Enumerable.Range(0, Cells)
               from next in new[] { (I: i + 1, J: j), (I: i, J: j + 1) }
               where next.I < Cells && next.J < Cells && map[i, j] != map[next.I, next.J] && (IsFollowed(map[i, j]) || IsFollowed(map[next.I, next.J]))
               select ((i + next.I) / 2.0, (j + next.J) / 2.0),
        ];

        Assert.InRange(changes.Length, Cells, int.MaxValue);
        Assert.All(changes, change => Assert.InRange(Distance(change, onCurves), 0, 1));
        Assert.All(onCurves.Where(point => Math.Min(point.X, point.Y) > 0 && Math.Max(point.X, point.Y) < Cells - 1), point => Assert.InRange(Distance(point, changes), 0, 2));

        bool IsFollowed(ModeLabel label) => label.Mode == Mode.Cycle && label.Period <= period;

        static double Distance((double X, double Y) point, (double X, double Y)[] others) => others.Min(other => double.Hypot(other.X - point.X, other.Y - point.Y));
    }
}
