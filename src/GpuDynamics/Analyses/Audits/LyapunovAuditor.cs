using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Audits;

/// <summary>
/// A cell of a Lyapunov chart has changed if an exponent has gone between negative, zero, positive and none. The transient
/// grows with the budget, and zero keeps the chart's own band.
/// </summary>
internal sealed class LyapunovAuditor : Auditor
{
    private readonly int transient;
    private readonly double band;

    public LyapunovAuditor(LyapunovChart chart)
        : base(chart.Result)
    {
        transient = (int)((long)chart.Settings.Skipped * Settings.Steps / chart.Settings.Steps);
        band = ExponentTally.ZeroBand(chart.Settings);
    }

    public override double Cost => LyapunovAnalysis.CostOfExponent * Header.Columns.Count;

    public override Difference?[] Repeat(Workbench bench, IDevice device, SampledCell[] cells, CancellationToken cancellationToken)
    {
        int[] columns = Header.AllColumns;
        string[] stored = Stored(cells, columns, (tile, cell) => Signs(columns.Select(column => tile.Column<float>(column)[cell])));
        List<string> repeats = [];
        using LyapunovBatch batch = bench.Models.Compile(Nudged(Map)).Exponents(columns.Length, Settings.ChosenEscape, bench.Format, device, cells.Length);
        foreach (SampledCell[] some in cells.Chunk(batch.Capacity))
        {
            batch.Begin(some.Length, Centres(some), Header.Model.FirstStep);
            double[][] exponents = batch.Measure(transient, Settings.Steps - transient, cancellationToken);
            repeats.AddRange(some.Select((_, cell) => Signs(exponents.Select(values => (float)values[cell]))));
        }

        return [.. stored.Zip(repeats, (before, after) => before == after ? null : new Difference(before, after))];
    }

    private string Signs(IEnumerable<float> exponents) => string.Join('/', exponents.Select(exponent =>
        float.IsNaN(exponent) ? "none" : exponent > band ? "positive" : exponent < -band ? "negative" : "zero"));
}
