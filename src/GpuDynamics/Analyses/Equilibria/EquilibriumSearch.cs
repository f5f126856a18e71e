using System.Globalization;
using GpuDynamics.Compilation;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>Finds the cycles at one set of parameters: for each length and each box, from what iteration shows and then from many starts.</summary>
internal sealed class EquilibriumSearch
{
    private const int UsualStarts = 2000, FewestStarts = 200;

    /// <summary>The orbit from the initial state gives a seed for each of so many windows, which add up to the budget of a mode map.</summary>
    private const int Windows = 100, WindowSteps = 200;

    /// <summary>Cycles from two boxes are one if they are this near, in units of the coarser.</summary>
    private const double Alike = 1e-8;

    /// <summary>
    /// So many lengths are searched side by side. Where the cycles of one are too many to find, those of longer ones are more
    /// still, so later waves take only a sample. The number is fixed, so that the threads change no result.
    /// </summary>
    private const int Wave = 4;

    private readonly SearchSpace space;
    private readonly CancellationToken cancellationToken;
    private readonly int[] lengths;
    private readonly int starts;

    public EquilibriumSearch(Model model, SearchSettings settings, ModelCache models, CancellationToken cancellationToken)
    {
        Check(model);
        (lengths, this.cancellationToken) = (settings.Lengths(model), cancellationToken);
        starts = settings.Effort * Math.Max(FewestStarts, (int)(UsualStarts / SearchSpace.Cost(model)));
        space = new SearchSpace(model, models, settings.Ranges, [], [[]], starts / 4, cancellationToken);
    }

    public SearchedMap Map => space.Map;

    /// <exception cref="InputException">The model has too many states.</exception>
    public static void Check(Model model) =>
        model.CheckStates(ModelLimits.MatrixStates, "The search for fixed points and cycles", "Orbits, basins and mode maps find the stable ones of larger models.");

    /// <summary>The box that was searched, the cycles by period and then by first point, and the lengths whose search was cut short.</summary>
    public (StateBox Box, Cycle[] Cycles, Shortfall Shortfall, int[] Incomplete) Run()
    {
        (List<StateBox> boxes, Shortfall shortfall) = space.Nested();
        var found = new (List<Cycle> Cycles, Shortfall Shortfall)[lengths.Length];
        List<int> incomplete = [];
        foreach (int[] wave in Enumerable.Range(0, lengths.Length).Chunk(Wave))
        {
            bool isBrief = incomplete.Count > 0;
            Scheduler.Current.For(wave.Length, i => found[wave[i]] = Search(boxes, lengths[wave[i]], isBrief), cancellationToken);
            incomplete.AddRange(wave.Where(i => isBrief || found[i].Shortfall.HasFlag(Shortfall.Unfinished)).Select(i => lengths[i]));
        }

        return (
            boxes[0],
            [.. found.SelectMany(part => part.Cycles).OrderBy(cycle => cycle.Period).ThenBy(cycle => cycle.Points[0], PointOrder.ByStates)],
            found.Aggregate(shortfall, (all, part) => all | part.Shortfall),
            [.. incomplete]);
    }

    /// <summary>Whether a later box has found a cycle again. A multiple root is blurred, and so is not expected in the same place.</summary>
    private static bool IsRepeated(Cycle cycle, StateBox box, Cycle later, double[] moduli)
    {
        double tolerance = cycle.Multipliers.Any(CycleSearch.IsOne) ? CycleSolver.WidestBlur : Alike;
        return cycle.Period == later.Period && Enumerable.Range(0, cycle.Period).Any(turn =>
            Enumerable.Range(0, cycle.Period).All(step => AreNear(cycle.Points[step], later.Points[(step + turn) % cycle.Period])));

        bool AreNear(IReadOnlyList<double> a, IReadOnlyList<double> b) =>
            Enumerable.Range(0, a.Count).All(i => Math.Abs(HostMap.Difference(a[i], b[i], moduli[i])) <= tolerance * box.Scales[i]);
    }

    /// <summary>The solution without its last digits, if it is no worse for that: at 1 − 10⁻¹⁶ a multiplier of 0 reads as 10⁻¹⁶.</summary>
    private static double[] Rounded(ReturnMap map, double[] point)
    {
        double residual = Residual(point);
        double[] rounded = map.Scaled(
            [.. map.StateAt(0).ToArray().Select(value => double.Parse(value.ToString("g14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))]);
        return Residual(rounded) <= residual ? rounded : point;

        double Residual(double[] at) => map.Evaluate(at) ? Vectors.Norm(map.Residual) : double.PositiveInfinity;
    }

    private (List<Cycle>, Shortfall) Search(List<StateBox> boxes, int length, bool isBrief)
    {
        List<(Cycle Cycle, StateBox Box)> cycles = [];
        Shortfall shortfall = Shortfall.None;
        foreach ((int number, StateBox box) in boxes.Index())
        {
            var map = new ReturnMap(space.Map, box, length, []);
            CycleSearch search = new CycleSearch(map, isBrief)
                .Seed([.. length == lengths[0] ? space.FixedPoints : [], .. Returns(box, length).OrderBy(seed => seed.Gap).Select(seed => seed.State)], cancellationToken)
                .Run(starts, seed: 0, cancellationToken, thorough: true);
            Cycle[] found = [.. search.Regular.Concat(search.Singular).Where(point => map.Evaluate(Rounded(map, point))).Select(_ => new Cycle(map))];
            cycles.RemoveAll(earlier => found.Any(later => IsRepeated(earlier.Cycle, earlier.Box, later, map.Moduli)));
            cycles.AddRange(found.Select(cycle => (cycle, box)));
            shortfall |= number == 0 ? search.Shortfall : search.Shortfall & ~Shortfall.OutsideRanges;
        }

        return (cycles.ConvertAll(entry => entry.Cycle), shortfall);
    }

    /// <summary>The closest return of each window. Where solutions are not isolated only the first few are kept, so the closest go first.</summary>
    private IEnumerable<(double[] State, double Gap)> Returns(StateBox box, int length)
    {
        HostMap host = space.Map.Host;
        var returns = new CloseReturns(host, box, length, Math.Max(1, WindowSteps / host.Map.Forcing));
        double[] state = host.Start([]);
        for (int window = 0; window < Windows && returns.Follow(state, [], 0); window++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return returns.Closest(length);
        }
    }
}
