using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Orbits;
using GpuDynamics.Storage;
using GpuDynamics.Threads;

namespace GpuDynamics;

/// <summary>The fixed points and cycles that a numerical search found. It can miss some.</summary>
public sealed class EquilibriumSet
{
    private EquilibriumSet(
        Model model, SearchSettings settings, SearchedMap map, StateBox box, Cycle[] cycles, Shortfall shortfall, int[] incomplete)
    {
        (Model, Settings, Ranges, Cycles, IncompletePeriods) = (model, settings, box.Ranges, cycles, incomplete);
        (Map, Box, Notes) = (map, box, [.. box.Notes, .. Explain(cycles, shortfall)]);
    }

    internal Scheduler Scheduler { get; } = Scheduler.Current;

    internal SearchedMap Map { get; }

    internal StateBox Box { get; }

    /// <summary>The map.</summary>
    public Model Model { get; }

    /// <summary>What was sought.</summary>
    public SearchSettings Settings { get; }

    /// <summary>The range of each state that was searched. Every cycle has a point within them.</summary>
    public IReadOnlyList<StateRange> Ranges { get; }

    /// <summary>Each cycle once, by period and then by first point.</summary>
    public IReadOnlyList<Cycle> Cycles { get; }

    /// <summary>The periods whose cycles are too many, so that <see cref="Cycles"/> holds only some. Under forcing they are whole forcing periods.</summary>
    public IReadOnlyList<int> IncompletePeriods { get; }

    /// <summary>Those periods in words, such as "periods 17 and 19 to 32".</summary>
    internal string IncompleteInWords
    {
        get
        {
            List<string> runs = [];
            for (int first = 0, last = 0; first < IncompletePeriods.Count; first = ++last)
            {
                while (last + 1 < IncompletePeriods.Count && IncompletePeriods[last + 1] == IncompletePeriods[last] + Model.Forcing)
                {
                    last++;
                }

                runs.Add(first == last ? $"{IncompletePeriods[first]}" : $"{IncompletePeriods[first]} to {IncompletePeriods[last]}");
            }

            return $"{(IncompletePeriods.Count == 1 ? "period" : "periods")} {string.Join(" and ", runs)}";
        }
    }

    /// <summary>Sentences on what the search chose, left out or could not do.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Writes the CSV file that <c>gpudyn equilibria</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) => OutputFile.Save(path, stream => WriteCsv(stream, cancellationToken));

    internal static EquilibriumSet Find(Model model, SearchSettings settings, ModelCache models, CancellationToken cancellationToken)
    {
        var search = new EquilibriumSearch(model, settings, models, cancellationToken);
        (StateBox box, Cycle[] cycles, Shortfall shortfall, int[] incomplete) = search.Run();
        return new EquilibriumSet(model, settings, search.Map, box, cycles, shortfall, incomplete);
    }

    /// <summary>The real and imaginary part of each multiplier for a table, in which NaN is written as no value.</summary>
    internal static IEnumerable<double[]> Fields(Cycle cycle) => cycle.Multipliers.Count > 0
        ? cycle.Multipliers.Select(double[] (multiplier) => [multiplier.Real, multiplier.Imaginary])
        : cycle.Points[0].Select(double[] (_) => [double.NaN, double.NaN]);

    internal void WriteCsv(Stream stream, CancellationToken cancellationToken)
    {
        using var csv = new CsvWriter(stream);
        csv.Line(["cycle", "period", "stable", "point", .. Model.States, .. Model.States.SelectMany((_, i) => new[] { $"re{i + 1}", $"im{i + 1}" })]);
        foreach ((int number, Cycle cycle) in Cycles.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach ((int place, IReadOnlyList<double> point) in cycle.Points.Index())
            {
                csv.Number(number);
                csv.Number(cycle.Period);
                csv.Text(cycle.Stable ? "true" : "false");
                csv.Number(place);
                foreach (double value in point.Concat(Fields(cycle).SelectMany(parts => parts)))
                {
                    csv.Number(value);
                }

                csv.EndLine();
            }
        }
    }

    private IEnumerable<string> Explain(Cycle[] cycles, Shortfall shortfall)
    {
        if (cycles.Length == 0)
        {
            yield return "Newton's method converged to no admissible point in the ranges. There may be none.";
        }

        if (shortfall.HasFlag(Shortfall.Continuum))
        {
            yield return "The Jacobian is singular (a multiplier is 1) at many solutions, so they probably fill a curve or a region, "
                + $"as under a conserved quantity. Only {CycleSearch.MostSingular} of them are kept for each period.";
        }
        else if (cycles.Any(cycle => cycle.Multipliers.Any(CycleSearch.IsOne)))
        {
            yield return "The Jacobian is singular where a multiplier is 1, as at a bifurcation. Such a point may be accurate to only five digits.";
        }

        if (shortfall.HasFlag(Shortfall.Unfinished))
        {
            yield return $"The search was still finding new cycles when it ended, so there are more: some of {IncompleteInWords} are left out. "
                + $"A greater effort finds up to {CycleSearch.MostCycles} of each period.";
        }
        else if (shortfall.HasFlag(Shortfall.Rare))
        {
            yield return "Some cycles were reached from only one start, so there may be more. A greater effort or narrower ranges would tell.";
        }

        if (shortfall.HasFlag(Shortfall.OtherSizes))
        {
            yield return "The fixed points differ so much in size that the smallest may be missing. Search for them in narrower ranges.";
        }

        if (cycles.Any(cycle => cycle.Smoothness != Smoothness.Smooth))
        {
            yield return "Where the map has no derivative, or an infinite one, a solution has no multipliers, and its stability is not decided.";
        }

        if (cycles.Any(cycle => cycle is { Smoothness: Smoothness.Smooth, Multipliers: [] }))
        {
            yield return "The Jacobian round some cycles is too large for a double, so their multipliers are left out.";
        }

        if (shortfall.HasFlag(Shortfall.OutsideRanges))
        {
            yield return "There are further solutions outside the ranges.";
        }

        if (shortfall.HasFlag(Shortfall.Infeasible))
        {
            yield return "Solutions that fail a 'require' are left out.";
        }
    }
}
