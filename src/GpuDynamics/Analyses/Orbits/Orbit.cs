using GpuDynamics.Analyses;
using GpuDynamics.Analyses.Orbits;
using GpuDynamics.Devices;
using GpuDynamics.Storage;
using GpuDynamics.Threads;

namespace GpuDynamics;

/// <summary>
/// One orbit and what it settles on. Its steps count from 0 at the initial values. They are not stored but computed
/// again, to the same bits, whenever they are read. It may be read from any thread.
/// </summary>
public sealed class Orbit
{
    private Orbit(IReadOnlyList<OrbitLeg> legs, IReadOnlyList<OrbitOutcome> outcomes, Intervention? intervention) =>
        (Legs, Undisturbed, Outcome, Intervention) = (legs, outcomes[0], outcomes[^1], intervention);

    internal Scheduler Scheduler { get; } = Scheduler.Current;

    /// <summary>The map that was iterated.</summary>
    public Model Model => Legs[0].Model;

    /// <summary>How long the orbit was followed.</summary>
    public OrbitSettings Settings => Legs[0].Settings;

    /// <summary>The runs of the model's noise, if it has any. <see cref="Series"/> follows the first.</summary>
    public NoiseSettings Noise => Legs[0].Noise;

    /// <summary>Whether some leg draws noise.</summary>
    internal bool IsNoisy => Outcome.IsNoisy || Undisturbed.IsNoisy;

    /// <summary>Whether there are replicates that differ.</summary>
    internal bool HasBand => IsNoisy && Noise.Replicates > 1;

    /// <summary>The intervention that took place; null if none was asked for, or the orbit failed before it.</summary>
    public Intervention? Intervention { get; }

    /// <summary>What the orbit settles on, after the intervention if there is one.</summary>
    public OrbitOutcome Outcome { get; }

    /// <summary>What the orbit settles on when it is left alone.</summary>
    public OrbitOutcome Undisturbed { get; }

    /// <summary>The undisturbed orbit and, if there is an intervention, the orbit from there on.</summary>
    internal IReadOnlyList<OrbitLeg> Legs { get; }

    /// <summary>The values of a quantity at steps 0 to <see cref="OrbitSettings.Steps"/>, or to the step at which the orbit fails.</summary>
    /// <param name="quantity">A state, a <c>let</c>, or any expression of states, parameters and lets.</param>
    /// <param name="cancellationToken">Stops the enumeration.</param>
    /// <exception cref="InputException">The expression has a mistake.</exception>
    public IEnumerable<double> Series(string quantity, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        Model.Bind([], [quantity]);
        return Walk([quantity], 0, Settings.Steps, cancellationToken).Select(row => row.Values[0]);
    }

    /// <summary>
    /// The spread of a quantity over the replicates that have not failed, at steps 0 to <see cref="OrbitSettings.Steps"/> or until all
    /// have.
    /// </summary>
    /// <inheritdoc cref="Series" path="/*[not(self::summary)]"/>
    public IEnumerable<Spread> Band(string quantity, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        Model.Bind([], [quantity]);
        return Ensemble.Walk(this, [quantity], 0, Settings.Steps, cancellationToken).Select(row => row.Values[0]);
    }

    /// <summary>Writes the CSV file that <c>gpudyn orbit</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        OutputFile.Save(path, stream => WriteCsv(stream, [], cancellationToken));

    internal static Orbit Follow(
        Model model, OrbitSettings settings, NoiseSettings noise, Intervention? intervention, Workbench bench,
        CancellationToken cancellationToken)
    {
        Ensemble.Check(model, noise);
        intervention?.Check(model, settings);
        var undisturbed = new OrbitLeg(model, 0, bench.FitToForcing(model, settings), noise, bench.Models);
        OrbitLeg[] legs = intervention is not null && undisturbed.After(intervention, cancellationToken) is { } after ? [undisturbed, after] : [undisturbed];
        OrbitOutcome[] OutcomesOn(IDevice device) => Array.ConvertAll(legs, leg =>
            leg.Map.Map.IsNoisy
                ? NoisyOutcome.Of(leg, device, cancellationToken) : new OrbitSettler(leg, device, cancellationToken).Settle());
        return new Orbit(legs, bench.WithFallback(bench.DeviceForDoubles(1), OutcomesOn, cancellationToken), legs.Length > 1 ? intervention : null);
    }

    /// <summary>
    /// Writes the step, the states, and those of the <paramref name="quantities"/> that are not states. With replicates those are medians,
    /// and their bands follow.
    /// </summary>
    internal void WriteCsv(Stream stream, IEnumerable<string> quantities, CancellationToken cancellationToken)
    {
        string[] columns = [.. Model.States.Union(quantities)];
        using var csv = new CsvWriter(stream);
        string[] ends = Noise.Replicates == 1 ? [] : [.. columns.SelectMany(name => (string[])[$"{name}_low", $"{name}_high"])];
        csv.Line([Headings.Free("n", columns), .. columns, .. ends.Select(name => Headings.Free(name, columns))]);
        IEnumerable<(int, double[])> rows = Noise.Replicates == 1 ? Walk(columns, 0, Settings.Steps, cancellationToken)
            : Ensemble.Walk(this, columns, 0, Settings.Steps, cancellationToken).Select(row => (row.Step, (double[])
                [.. row.Values.Select(spread => spread.Median), .. row.Values.SelectMany(spread => (double[])[spread.Low, spread.High])]));
        foreach ((int step, double[] values) in rows)
        {
            csv.Number(step);
            Array.ForEach(values, csv.Number);
            csv.EndLine();
        }
    }

    /// <inheritdoc cref="OrbitLeg.Walk"/>
    internal IEnumerable<(int Step, double[] Values)> Walk(IReadOnlyList<string> quantities, int from, int to, CancellationToken cancellationToken) =>
        Legs.SelectMany((leg, i) => leg.Walk(quantities, from, i + 1 < Legs.Count ? Math.Min(to, Legs[i + 1].Origin - 1) : to, cancellationToken));
}
