namespace GpuDynamics.Analyses.Lyapunov;

/// <summary>The range of one exponent over a chart, and the number of cells of each sign.</summary>
internal sealed record ExponentTally(double Least, double Greatest, long Negative, long Zero, long Positive)
{
    private static readonly ExponentTally Empty = new(double.NaN, double.NaN, 0, 0, 0);

    /// <summary>
    /// The band that counts as zero. Over N steps a true zero is measured as the logarithm of a bounded stretch, or of one
    /// that grows like N under shear, divided by N.
    /// </summary>
    public static double ZeroBand(int steps) => 10.0 / steps;

    /// <inheritdoc cref="ZeroBand(int)"/>
    public static double ZeroBand(LyapunovSettings settings) => ZeroBand(settings.Steps - settings.Skipped);

    /// <summary>One tally for each exponent of a chart.</summary>
    public static ExponentTally[] Of(LyapunovChart chart, CancellationToken cancellationToken)
    {
        ExponentTally[] totals = [.. Enumerable.Repeat(Empty, chart.ExponentCount)];
        double band = ZeroBand(chart.Settings);
        chart.Result.Scan([.. Enumerable.Range(0, totals.Length)], tile =>
        {
            for (int j = 0; j < totals.Length; j++)
            {
                ExponentTally more = Of(tile.Column<float>(j), band);
                lock (totals)
                {
                    totals[j] = totals[j].Plus(more);
                }
            }
        }, cancellationToken);
        return totals;
    }

    private static ExponentTally Of(float[] values, double band)
    {
        (double least, double greatest, long negative, long zero, long positive) = Empty;
        foreach (float value in values)
        {
            (least, greatest) = (double.MinNumber(least, value), double.MaxNumber(greatest, value));
            negative += value < -band ? 1 : 0;
            zero += Math.Abs(value) <= band ? 1 : 0;
            positive += value > band ? 1 : 0;
        }

        return new ExponentTally(least, greatest, negative, zero, positive);
    }

    private ExponentTally Plus(ExponentTally other) => new(
        double.MinNumber(Least, other.Least), double.MaxNumber(Greatest, other.Greatest), Negative + other.Negative, Zero + other.Zero, Positive + other.Positive);
}
