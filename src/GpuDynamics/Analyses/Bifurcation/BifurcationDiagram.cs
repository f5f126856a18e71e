using System.Collections.Concurrent;
using GpuDynamics.Analyses.Bifurcation;
using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Analyses.Orbits;
using GpuDynamics.Compilation;
using GpuDynamics.Storage;
using GpuDynamics.Threads;

namespace GpuDynamics;

/// <summary>The settled orbit of every cell of an axis, and the branches of fixed points along it. It never changes, and may be read from any thread.</summary>
public sealed class BifurcationDiagram
{
    /// <summary>The steps of each orbit that a CSV file holds unless another number is asked for.</summary>
    internal const int UsualKept = 128;

    /// <summary>The most steps of each orbit that can be asked for.</summary>
    internal const int MostKept = 100_000;

    private readonly ConcurrentDictionary<string, SweepSampler> samplers = [];

    internal BifurcationDiagram(Model model, Axis axis, BifurcationSettings settings, HostMap map, IReadOnlyList<Sweep> sweeps) =>
        (Model, Axis, Settings, Map, Sweeps) = (model, axis, settings, map, sweeps);

    /// <summary>The map that was iterated.</summary>
    public Model Model { get; }

    /// <summary>The axis and its cells.</summary>
    public Axis Axis { get; }

    /// <summary>How the orbits were followed.</summary>
    public BifurcationSettings Settings { get; }

    /// <summary>What the search for branches chose by itself or could not do, in sentences for people.</summary>
    public IReadOnlyList<string> Notes => Branches.Notes;

    /// <summary>The bifurcations on the branches, if those were asked for, by period and then along the axis.</summary>
    public IReadOnlyList<BifurcationPoint> Bifurcations => Branches.Bifurcations;

    internal Branches Branches { get; init; } = new([], []);

    /// <summary>That of the engine that made it.</summary>
    internal Scheduler Scheduler { get; } = Scheduler.Current;

    internal HostMap Map { get; }

    internal IReadOnlyList<Sweep> Sweeps { get; }

    /// <summary>The name of the device that ran the kernels.</summary>
    internal string Device { get; init; } = "cpu";

    /// <summary>A quantity along a cell's orbit, at up to 100,000 steps after the transient; empty if the orbit is infeasible or divergent.</summary>
    /// <param name="cell">The cell's place along the axis, from 0.</param>
    /// <param name="quantity">A state, a <c>let</c>, or any expression of states, parameters and lets.</param>
    /// <param name="sweep">Under <see cref="Inheritance.Both"/>, 0 for the sweep up and 1 for the sweep down; otherwise 0.</param>
    /// <exception cref="InputException">The expression has a mistake.</exception>
    public IReadOnlyList<double> ValuesAt(int cell, string quantity, int sweep = 0)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        SweepSampler sampler = samplers.GetOrAdd(quantity, text => new SweepSampler(this, [text]));
        double[][] values = sampler.Allocate(MostKept);
        return sampler.Read(SweepWith(cell, sweep), cell, values, CancellationToken.None) ? values[0] : [];
    }

    /// <summary>The largest Lyapunov exponent of a cell's orbit; NaN if the orbit fails or <see cref="BifurcationSettings.Exponent"/> was not set.</summary>
    /// <param name="cell">The cell's place along the axis, from 0.</param>
    /// <param name="sweep">Under <see cref="Inheritance.Both"/>, 0 for the sweep up and 1 for the sweep down; otherwise 0.</param>
    public double ExponentAt(int cell, int sweep = 0) => SweepWith(cell, sweep).Exponents is [var largest, ..] ? largest[cell] : double.NaN;

    /// <summary>The exponents of a cell's orbit, the largest first: all of them under <see cref="BifurcationSettings.Spectrum"/>.</summary>
    /// <inheritdoc cref="ExponentAt" path="/param"/>
    public IReadOnlyList<double> ExponentsAt(int cell, int sweep = 0) =>
        Array.ConvertAll(SweepWith(cell, sweep).Exponents, values => values[cell]);

    /// <summary>The standard errors of <see cref="ExponentsAt"/>; none without replicates.</summary>
    /// <param name="cell">The cell's place along the axis, from 0.</param>
    public IReadOnlyList<double> ErrorsAt(int cell) => Array.ConvertAll(SweepWith(cell, 0).Errors, values => values[cell]);

    /// <summary>A quantity along each branch that <see cref="BifurcationSettings.Branches"/> asked for.</summary>
    /// <param name="quantity">A state, a <c>let</c>, or any expression of states, parameters and lets.</param>
    /// <exception cref="InputException">The expression has a mistake.</exception>
    public IReadOnlyList<BranchCurve> BranchesOf(string quantity)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return [.. new BranchSampler(this, [quantity]).Curves()];
    }

    /// <summary>Writes the CSV file that <c>gpudyn bifurcation</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        OutputFile.Save(path, stream => WriteCsv(stream, [], UsualKept, cancellationToken));

    /// <summary>
    /// Writes <paramref name="kept"/> lines for each orbit: the axis, the states, further quantities, the exponents and the
    /// direction. A diagram without orbits writes its branches.
    /// </summary>
    internal void WriteCsv(Stream stream, IEnumerable<string> quantities, int kept, CancellationToken cancellationToken)
    {
        string[] columns = [.. Model.States.Union(quantities)], taken = [Axis.Name, .. columns];
        if (!Settings.Orbits)
        {
            new BranchSampler(this, columns).WriteCsv(stream);
            return;
        }

        string[] exponents = [.. Sweeps[0].Exponents.Select((_, j) => Settings.Spectrum ? $"lambda{j + 1}" : "lyapunov")];
        IEnumerable<string> errors = exponents.Take(Sweeps[0].Errors.Length).Select(name => name + Replication.ErrorSuffix);
        string[] further = [.. exponents, .. errors, .. Sweeps.Count > 1 ? ["direction"] : (string[])[]];
        var sampler = new SweepSampler(this, columns);
        double[][] values = sampler.Allocate(kept);
        using var csv = new CsvWriter(stream);
        csv.Line([columns.Contains(Axis.Name) ? Headings.Free(Axis.Name + "_axis", columns) : Axis.Name, .. columns, .. further.Select(name => Headings.Free(name, taken))]);
        foreach (Sweep sweep in Sweeps)
        {
            for (int cell = 0; cell < Axis.Size; cell++)
            {
                if (sampler.Read(sweep, cell, values, cancellationToken))
                {
                    WriteLines(csv, sweep, cell, values);
                }
            }
        }
    }

    private void WriteLines(CsvWriter csv, Sweep sweep, int cell, double[][] values)
    {
        byte[] centre = CsvWriter.Encode(Axis.Centre(cell)), direction = CsvWriter.Encode(sweep.Name);
        double[][] ofCells = [.. sweep.Exponents, .. sweep.Errors];
        for (int step = 0; step < values[0].Length; step++)
        {
            csv.Encoded(centre);
            foreach (double[] column in values)
            {
                csv.Number(column[step]);
            }

            foreach (double[] column in ofCells)
            {
                csv.Number(column[cell]);
            }

            if (Sweeps.Count > 1)
            {
                csv.Encoded(direction);
            }

            csv.EndLine();
        }
    }

    private Sweep SweepWith(int cell, int sweep)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(cell);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(cell, Axis.Size);
        ArgumentOutOfRangeException.ThrowIfNegative(sweep);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(sweep, Sweeps.Count);
        return Sweeps[sweep];
    }
}
