using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>What is kept of a quantity along an orbit.</summary>
internal enum Statistic
{
    Mean,
    Deviation,
    Least,
    Greatest,

    /// <summary>The turns a step of two quantities round a centre.</summary>
    Turning,

    /// <summary>The first step at which a quantity is not 0.</summary>
    First,
}

/// <summary>One step of an orbit, as a <see cref="Tally"/> sees it.</summary>
/// <param name="Values">The tally's own quantities.</param>
/// <param name="Weight">The step's weight in a mean.</param>
/// <param name="Step">Its number.</param>
/// <param name="IsReached">Whether the orbit has lasted until it.</param>
internal sealed record TalliedStep(Lane[] Values, Lane Weight, Lane Step, Mask IsReached);

/// <summary>
/// The columns in which one <see cref="Statistic"/> builds up, and the arithmetic on them. <see cref="Terms"/> are summed under the
/// steps' weights by <see cref="TallyKernels"/>, and <see cref="Kept"/> is whatever else a tally remembers.
/// </summary>
internal abstract class Tally(CellLayout layout, int sums, int kept)
{
    public Variable Sums { get; } = layout.Add(sums);

    public Variable Kept { get; } = layout.Add(kept);

    /// <summary>How many quantities a statistic reads.</summary>
    public static int QuantitiesOf(Statistic statistic) => statistic == Statistic.Turning ? 2 : 1;

    public static Tally Of(Statistic statistic, CellLayout layout) => statistic switch
    {
        Statistic.Mean => new MeanTally(layout),
        Statistic.Deviation => new DeviationTally(layout),
        Statistic.Turning => new TurningTally(layout),
        Statistic.First => new FirstTally(layout),
        _ => new ExtremeTally(layout, isLeast: statistic == Statistic.Least),
    };

    /// <summary>Sets what is kept, at the state before the first step that counts.</summary>
    public virtual void Begin(KernelBuilder k, TalliedStep sample)
    {
    }

    /// <summary>Takes in a step, and gives its term of each sum.</summary>
    public abstract Lane[] Terms(KernelBuilder k, TalliedStep sample);

    /// <summary>The statistic, from the weighted mean of each term; NaN if it has no value.</summary>
    public abstract Lane Result(KernelBuilder k, Lane[] means);

    private sealed class MeanTally(CellLayout layout) : Tally(layout, 1, 0)
    {
        public override Lane[] Terms(KernelBuilder k, TalliedStep sample) => sample.Values;

        public override Lane Result(KernelBuilder k, Lane[] means) => means[0];
    }

    /// <summary>Moments are taken about a value of the orbit itself, so that a small swing about a large mean does not cancel.</summary>
    private sealed class DeviationTally(CellLayout layout) : Tally(layout, 2, 1)
    {
        public override void Begin(KernelBuilder k, TalliedStep sample) =>
            k[Kept] = Select(LaneMath.IsFinite(sample.Values[0]), sample.Values[0], 0);

        public override Lane[] Terms(KernelBuilder k, TalliedStep sample)
        {
            Lane offset = sample.Values[0] - k[Kept];
            return [offset, offset * offset];
        }

        public override Lane Result(KernelBuilder k, Lane[] means) => Sqrt(Max(0, Fma(-means[0], means[0], means[1])));
    }

    /// <summary>A quantity that is once NaN has no extreme, as it has no mean.</summary>
    private sealed class ExtremeTally(CellLayout layout, bool isLeast) : Tally(layout, 0, 1)
    {
        public override void Begin(KernelBuilder k, TalliedStep sample) =>
            k[Kept] = isLeast ? double.PositiveInfinity : double.NegativeInfinity;

        public override Lane[] Terms(KernelBuilder k, TalliedStep sample)
        {
            Lane value = sample.Values[0];
            k[Kept] = Select(Equal(value, value), isLeast ? Min(value, k[Kept]) : Max(value, k[Kept]), value);
            return [];
        }

        public override Lane Result(KernelBuilder k, Lane[] means) => k[Kept];
    }

    private sealed class FirstTally(CellLayout layout) : Tally(layout, 0, 1)
    {
        public override void Begin(KernelBuilder k, TalliedStep sample) =>
            k[Kept] = Select(sample.Values[0] > 0, sample.Step, double.PositiveInfinity);

        public override Lane[] Terms(KernelBuilder k, TalliedStep sample)
        {
            k[Kept] = Select(sample.IsReached & (sample.Values[0] > 0), Min(sample.Step, k[Kept]), k[Kept]);
            return [];
        }

        public override Lane Result(KernelBuilder k, Lane[] means) => Select(LaneMath.IsFinite(k[Kept]), k[Kept], double.NaN);
    }
}
