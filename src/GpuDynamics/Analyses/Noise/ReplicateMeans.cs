namespace GpuDynamics.Analyses.Noise;

/// <summary>
/// The mean of one value over replicates in each of some cells, and its standard error. A replicate without a value is left out.
/// Each cell must get its replicates in order, so that no batching can change a bit.
/// </summary>
internal sealed class ReplicateMeans(int cells)
{
    private readonly Moments[] moments = new Moments[cells];

    public void Clear() => Array.Clear(moments);

    public void Add(int cell, double value)
    {
        if (!double.IsNaN(value))
        {
            ref Moments sums = ref moments[cell];
            sums.First = sums.Count++ == 0 ? value : sums.First;
            double offset = value - sums.First;
            (sums.Total, sums.Offsets, sums.Squares) = (sums.Total + value, sums.Offsets + offset, sums.Squares + (offset * offset));
        }
    }

    public int Count(int cell) => moments[cell].Count;

    public double Total(int cell) => moments[cell].Total;

    /// <summary>NaN if no replicate has a value.</summary>
    public double Mean(int cell) => Canonical(moments[cell].Total / moments[cell].Count);

    /// <summary>NaN if fewer than two have one.</summary>
    public double Error(int cell)
    {
        Moments sums = moments[cell];
        return Canonical(Math.Sqrt(Math.Max(0, sums.Squares - (sums.Offsets * sums.Offsets / sums.Count)) / (sums.Count - 1) / sums.Count));
    }

    /// <summary>Processors agree on every bit but those of a NaN.</summary>
    private static double Canonical(double value) => double.IsNaN(value) ? double.NaN : value;

    /// <summary>Offsets are from the first value, so that a small spread about a large mean does not cancel.</summary>
    private record struct Moments(int Count, double First, double Total, double Offsets, double Squares);
}
