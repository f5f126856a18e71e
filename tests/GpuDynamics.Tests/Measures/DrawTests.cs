using GpuDynamics.Kernels;
using GpuDynamics.Tests.Functions;

namespace GpuDynamics.Tests.Measures;

/// <summary>
/// The generator and the distributions. The seeds are fixed, and a sound generator passes each bound with a chance above 1 − 10⁻⁵.
/// </summary>
public class DrawTests
{
    private const int Side = 256, Bins = 16;

    [Theory]
    [InlineData(Precision.Double)]
    [InlineData(Precision.Single)]
    public void Draws_are_even_and_independent_across_steps_replicates_noises_and_seeds(Precision precision)
    {
        double[][] counters = [.. Enumerable.Range(0, Side * Side).Select(i => new double[] { 2 * (i % Side), 2 * (i / Side) })];
        double[][] rows = LaneRunner.Run(Engine.FormatOf(precision), counters, at =>
        {
            Lane Draw(int steps, int runs, int seed = 1, string name = "xi1") =>
                Quantiles.Uniform(Draws.Tail(at[0] + steps, at[1] + runs, Draws.KeyOf(seed, name)));
            return [Draw(0, 0), Draw(1, 0), Draw(0, 1), Draw(1, 1), Draw(1 << 21, 0), Draw(0, 1 << 21), Draw(0, 0, seed: 2),
                Draw(0, 0, name: "xi2")];
        });

        Assert.All(rows.SelectMany(row => row).Where(draw => draw is not (> 0 and < 1)), draw => Assert.Fail($"{draw}"));
        foreach ((int other, double scale) in Enumerable.Range(1, 7).SelectMany(other => new[] { (other, 1.0), (other, 65536) }))
        {
            // χ² with 255 degrees of freedom has a deviation of 22.6. The larger scale looks at lower bits.
            int Bin(double draw) => (int)(draw * scale % 1 * Bins);
            double expected = (double)rows.Length / (Bins * Bins);
            double chiSquare = rows.CountBy(row => (Bin(row[0]), Bin(row[other]))).Sum(bin => Math.Pow(bin.Value - expected, 2) / expected);
            Assert.InRange(chiSquare, 160, 375);
        }
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.15865525393145705, 1)]
    [InlineData(0.025, 1.959963984540054)]
    [InlineData(1.3498980316300945e-3, 3)]
    [InlineData(9.865876450376981e-10, 6)]
    [InlineData(7.619853024160526e-24, 10)]
    public void The_normal_quantile_is_that_of_the_tables_far_into_both_tails(double tail, double deviations)
    {
        Assert.Equal(deviations, Quantiles.Normal(tail).Value, 1e-12);
        Assert.Equal(-deviations, Quantiles.Normal(-tail).Value, 1e-12);
        Assert.Equal(deviations, LaneRunner.Run(NumberFormat.Binary32, [[tail]], at => [Quantiles.Normal(at[0])])[0][0], 5e-6);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1.5)]
    [InlineData(12)]
    [InlineData(31.7)]
    [InlineData(80)]
    [InlineData(170)]
    [InlineData(5000)]
    public void A_Poisson_count_steps_up_where_its_distribution_function_does(double mean)
    {
        double[] masses = new double[(int)(mean + (20 * Math.Sqrt(mean)) + 40)];
        double log = -mean;
        for (int k = 0; k < masses.Length; log += Math.Log(mean / ++k))
        {
            masses[k] = Math.Exp(log);
        }

        int[] counts = [.. Enumerable.Range(0, masses.Length - 1).Where(k => Math.Min(masses[k], masses[k + 1]) > 1e-9)];
        Assert.NotEmpty(counts);
        foreach (int k in counts)
        {
            (double below, double above, double margin) =
                (masses[..(k + 1)].Sum(), masses[(k + 1)..].Sum(), 1e-4 * Math.Min(masses[k], masses[k + 1]));
            double CountAt(double shift) => Quantiles.Poisson(mean, below + shift < 0.5 ? -(below + shift) : above - shift).Value;
            Assert.Equal((k, k + 1), (CountAt(-margin), CountAt(margin)));
        }
    }

    [Theory]
    [InlineData(Precision.Double)]
    [InlineData(Precision.Single)]
    public void A_Poisson_count_is_sound_at_the_ends_of_its_range(Precision precision)
    {
        double[][] rows = LaneRunner.Run(
            Engine.FormatOf(precision), [[0, 1e-14], [0, -0.3], [1e-30, 1e-14], [1e6, 0.15865525], [159, -0.4], [-1, 0.2]], at =>
                [Quantiles.Poisson(at[0], at[1])]);
        Assert.Equal([0, 0, 0, 1_001_000, 156, double.NaN], rows.Select(row => row[0]));
    }
}
