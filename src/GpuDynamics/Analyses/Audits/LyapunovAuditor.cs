using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Audits;

/// <summary>
/// A cell of a Lyapunov chart has changed if an exponent has gone between negative, zero, positive and none. The transient
/// grows with the budget, and zero keeps the chart's own band.
/// </summary>
internal sealed class LyapunovAuditor : Auditor
{
    private readonly int transient, exponents;
    private readonly double band;

    public LyapunovAuditor(LyapunovChart chart)
        : base(chart.Result)
    {
        transient = (int)((long)chart.Settings.Skipped * Settings.Steps / chart.Settings.Steps);
        (band, exponents) = (ExponentTally.ZeroBand(chart.Settings), chart.ExponentCount);
        Check(Header);
    }

    public override double Cost => LyapunovAnalysis.CostOfExponent * exponents;

    /// <exception cref="InputException">The cells of the chart are not those of one run over its budget.</exception>
    public static void Check(PlaneHeader header)
    {
        if (header.Seed is not null || header.Options.ContainsKey(LyapunovChart.SignatureOption))
        {
            throw new InputException(header.Seed is null
                ? "A chart of signatures has no audit: its doubtful cells have been followed longer already."
                : "A chart under noise has no audit. Replicates give its errors.");
        }
    }

    public override Difference?[] Repeat(Workbench bench, IDevice device, SampledCell[] cells, CancellationToken cancellationToken)
    {
        int[] columns = [.. Enumerable.Range(0, exponents)];
        string[] stored = Stored(cells, columns, (tile, cell) => Signs(columns.Select(column => tile.Column<float>(column)[cell])));
        List<string> repeats = [];
        using LyapunovBatch batch = bench.Models.Compile(Nudged(Map)).Exponents(columns.Length, Settings.ChosenEscape, bench.Format, device, cells.Length);
        foreach (SampledCell[] some in cells.Chunk(batch.Capacity))
        {
            batch.Begin(some.Length, Centres(some), Header.Model.FirstStep);
            double[][] measured = batch.Measure(transient, Settings.Steps - transient, cancellationToken);
            repeats.AddRange(some.Select((_, cell) => Signs(measured.Select(values => (float)values[cell]))));
        }

        return [.. stored.Zip(repeats, (before, after) => before == after ? null : new Difference(before, after))];
    }

    private string Signs(IEnumerable<float> spectrum) =>
        string.Join('/', spectrum.Select(exponent =>
        float.IsNaN(exponent) ? "none" : exponent > band ? "positive" : exponent < -band ? "negative" : "zero"));
}
