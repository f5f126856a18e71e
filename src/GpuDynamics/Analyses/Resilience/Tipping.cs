using GpuDynamics.Attractors;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// Where orbits go after a jump, at one value of the parameters. The share of an old basin that lies in a new one is the tipping
/// probability of Kaszás, Feudel and Tél (2019).
/// </summary>
internal sealed class Tipping(ParameterJump jump, int cell)
{
    /// <summary>The points of a set that are carried across the jump. They give a share to within 3%.</summary>
    private const int MostPoints = 256;

    private readonly Func<double[], double[]> inputsAfter = jump.InputsAt(cell);
    private readonly Dictionary<int, OrderedDictionary<int, int>> starts = [], points = [];
    private readonly Dictionary<int, Fate> described = [];

    /// <summary>Those after the jump.</summary>
    public Fates Fates { get; } = new(jump.Tracer, BasinSample.Limit);

    public void AddStarts(Start[] lot, int[] before, Settler settler, CancellationToken cancellationToken)
    {
        int[] inBasins = [.. Enumerable.Range(0, lot.Length).Where(i => before[i] >= 0)];
        KnownSet[] sets = Fates.Sets();
        OrbitEnd[] ends =
            settler.Settle(Array.ConvertAll(inBasins, i => lot[i] with { Inputs = inputsAfter(lot[i].Inputs), Expected = sets }));
        foreach ((int i, int after) in inBasins.Zip(Fates.Of(ends, settler, cancellationToken)))
        {
            Count(starts, before[i], after);
        }
    }

    /// <summary>Follows the points of an attractor, a little off it so that a point which the jump makes unstable is left.</summary>
    public void AddPoints(int attractor, ShockSpace space, Settler settler, CancellationToken cancellationToken)
    {
        double[] inputs = inputsAfter(space.Inputs);
        OrbitEnd[] ends = settler.SettleFrom([.. Enumerable.Range(0, Math.Min(MostPoints, space.Points)).Select(point =>
            (new Start(inputs, space.Beside(point)), space.StepOf(point)))]);
        foreach (int after in Fates.Of(ends, settler, cancellationToken))
        {
            Count(points, attractor, after);
        }
    }

    public FateShare[] OfBasin(int attractor) => Shares(starts.GetValueOrDefault(attractor, []));

    public FateShare[] OfPoints(int attractor) => Shares(points.GetValueOrDefault(attractor, []));

    private static void Count(Dictionary<int, OrderedDictionary<int, int>> table, int before, int after)
    {
        OrderedDictionary<int, int> row = table.GetValueOrDefault(before) ?? (table[before] = []);
        row[after] = row.GetValueOrDefault(after) + 1;
    }

    private FateShare[] Shares(OrderedDictionary<int, int> row)
    {
        double total = row.Values.Sum();
        return [.. row.OrderByDescending(count => count.Value).Select(count => new FateShare(Describe(count.Key), count.Value / total))];
    }

    private Fate Describe(int fate) =>
        described.GetValueOrDefault(fate) ?? (described[fate] = new Fate(Fates.LabelOf(fate), fate < 0 ? [] : Fates[fate].ListedPoints()));
}
