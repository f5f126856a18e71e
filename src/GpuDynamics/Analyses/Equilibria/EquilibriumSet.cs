using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Compilation;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics;

/// <summary>The fixed points and cycles that a numerical search found. It can miss some.</summary>
public sealed class EquilibriumSet
{
    private const int UsualStarts = 2000, FewestStarts = 200;

    private EquilibriumSet(Model model, SearchSettings settings, StateBox box, Cycle[] cycles, Shortfall shortfall) =>
        (Model, Settings, Ranges, Cycles, Notes) = (model, settings, box.Ranges, cycles, [.. box.Notes, .. Explain(cycles, shortfall)]);

    /// <summary>The map.</summary>
    public Model Model { get; }

    /// <summary>What was sought.</summary>
    public SearchSettings Settings { get; }

    /// <summary>The range of each state that was searched. Every cycle has a point within them.</summary>
    public IReadOnlyList<StateRange> Ranges { get; }

    /// <summary>Each cycle once, by period and then by first point.</summary>
    public IReadOnlyList<Cycle> Cycles { get; }

    /// <summary>Sentences on what the search chose, left out or could not do.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Writes the CSV file that <c>gpudyn equilibria</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) => OutputFile.Save(path, stream => WriteCsv(stream, cancellationToken));

    internal static EquilibriumSet Find(Model model, SearchSettings settings, CancellationToken cancellationToken)
    {
        int[] lengths = settings.Lengths(model);
        var host = new HostMap(model.Bind([]));
        var box = new StateBox(model, settings.Ranges, host, [[]]);

        // A start costs the cube of the number of states, and its steps.
        double cost = Math.Max(1, host.States * host.States / 64.0) * Math.Max(1, model.Forcing / 64.0);
        int starts = settings.Effort * Math.Max(FewestStarts, (int)(UsualStarts / cost));
        var found = new (Cycle[] Cycles, Shortfall Shortfall)[lengths.Length];
        Cores.For(lengths.Length, i => found[i] = Search(new ReturnMap(host, box, lengths[i], [])), cancellationToken);
        Cycle[] cycles = [.. found.SelectMany(part => part.Cycles).OrderBy(cycle => cycle.Period).ThenBy(cycle => cycle.Points[0], Cycle.Order)];
        return new EquilibriumSet(model, settings, box, cycles, found.Aggregate(Shortfall.None, (all, part) => all | part.Shortfall));

        (Cycle[], Shortfall) Search(ReturnMap map)
        {
            CycleSearch search = new CycleSearch(map).Run(starts, seed: 0, cancellationToken);
            return ([.. search.Regular.Concat(search.Singular).Where(point => map.Evaluate(point)).Select(_ => new Cycle(map))], search.Shortfall);
        }
    }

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
                foreach (double value in point.Concat(cycle.Multipliers.SelectMany(multiplier => new[] { multiplier.Real, multiplier.Imaginary })))
                {
                    csv.Number(value);
                }

                csv.EndLine();
            }
        }
    }

    private static IEnumerable<string> Explain(Cycle[] cycles, Shortfall shortfall)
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
            yield return $"The search was still finding new cycles when it ended, so there are more. A greater effort finds up to {CycleSearch.MostCycles} of each period.";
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
