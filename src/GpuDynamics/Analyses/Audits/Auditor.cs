using GpuDynamics.Devices;
using GpuDynamics.Models;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Audits;

/// <summary>What a result says of a cell, and what its repeat says.</summary>
internal sealed record Difference(string From, string To);

/// <summary>Repeats cells of one kind of result, and says which changed. Several threads may use it at once.</summary>
internal abstract class Auditor(PlaneResult result)
{
    /// <summary>An audit's budget, in budgets of the result.</summary>
    private const int Budgets = 20;

    public PlaneResult Result => result;

    public PlaneHeader Header => result.Header;

    /// <summary>The result's settings, with the longer budget.</summary>
    public OrbitSettings Settings { get; } =
        result.Header.Settings with { Steps = (int)Math.Min(OrbitSettings.MostSteps, (long)Budgets * result.Header.Settings.Steps) };

    /// <inheritdoc cref="PlaneJob.Cost"/>
    public virtual double Cost => 1;

    /// <summary>The map over the plane's two axes, as the result had it.</summary>
    protected BoundMap Map => Header.Model.Bind([Header.Plane.X.Name, Header.Plane.Y.Name]);

    /// <summary>For each cell how it changed, or null.</summary>
    public abstract Difference?[] Repeat(Workbench bench, IDevice device, SampledCell[] cells, CancellationToken cancellationToken);

    /// <summary>
    /// The map with every initial value a little nearer to zero: by about 10⁻⁹ of itself, or 10⁻⁶ in single precision. That is
    /// above rounding and below what tells two cycles apart. One factor for all keeps a start in any linear invariant subspace
    /// that holds it, such as no predators or two equal patches, and keeps a frequency of 1 from passing 1.
    /// </summary>
    protected BoundMap Nudged(BoundMap map)
    {
        var factor = new Expression(Operator.Constant, [], 1 - Math.ScaleB(1, Header.Format.IsSingle ? -20 : -30));
        return map with
        {
            States = [.. map.States.Select(state => state with { Start = new Expression(Operator.Multiply, [state.Start, factor]) })],
        };
    }

    /// <summary>The values of the two axes in each cell, with the bits that the result had.</summary>
    protected double[][] Centres(SampledCell[] cells) =>
    [
        Array.ConvertAll(cells, cell => Header.Plane.X.Centre(result.Window.Column + cell.Column)),
        Array.ConvertAll(cells, cell => Header.Plane.Y.Centre(result.Window.Row + cell.Row)),
    ];

    /// <summary>What the result holds in each cell. A tile is read once, however many of the cells lie in it.</summary>
    protected T[] Stored<T>(SampledCell[] cells, int[] columns, Func<TileResult, int, T> read)
    {
        (Window window, int side) = (result.Window, result.TileSide);
        var values = new T[cells.Length];
        foreach (var group in cells.Index().GroupBy(cell => ((window.Column + cell.Item.Column) / side, (window.Row + cell.Item.Row) / side)))
        {
            TileResult tile = result.ReadCell(group.First().Item.Column, group.First().Item.Row, columns, out _);
            foreach ((int i, SampledCell cell) in group)
            {
                values[i] = read(tile, tile.Tile.Area.IndexOf(window.Column + cell.Column, window.Row + cell.Row));
            }
        }

        return values;
    }
}
