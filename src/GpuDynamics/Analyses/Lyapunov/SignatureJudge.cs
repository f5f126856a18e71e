using GpuDynamics.Compilation;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Lyapunov;

/// <summary>
/// Tells which exponents of an orbit are zero. Over N steps a zero is measured only to 10/N, and a resonant curve on a torus may
/// have a second exponent far nearer to zero than that. So orbits in doubt are measured again, with smooth weights, under which a
/// true zero vanishes to many digits: first over the same steps, and then over four times as many, until they are clear or reach a million.
/// </summary>
/// <param name="batch">Measures the exponents.</param>
/// <param name="map">Its map.</param>
/// <param name="transient">The steps that do not count in the first measurement.</param>
/// <param name="steps">Those that do.</param>
internal sealed class SignatureJudge(LyapunovBatch batch, HostMap map, int transient, int steps)
{
    /// <summary>A weighted exponent this small is zero. Up to 10/N it is undecided.</summary>
    private const double Sharp = 1e-6;

    private const int Growth = 4, FewestWeighted = 4000, EnoughSteps = 1_000_000;

    /// <summary>A chaotic exponent's error falls only as 1/√N, so its sign is not pursued beyond so many steps.</summary>
    private const int EnoughInChaos = 60_000;

    /// <summary>
    /// A tangent that grows in proportion to its age has a weighted exponent of 2.2/N: the mean of the weight over t. This brackets it.
    /// </summary>
    private const double LeastShear = 1.5, GreatestShear = 3;

    public static ResultColumn Column { get; } = new("signature", typeof(byte), "the kind of attractor, by the signs of the exponents")
    {
        Meanings = ["none", "periodic", "curve", "torus", "chaos", "hyperchaos"],
    };

    /// <summary>The Kaplan–Yorke dimension of a whole spectrum, the largest first, in which an exponent within the band is zero.</summary>
    public static double Dimension(double[] exponents, double band)
    {
        double sum = 0;
        foreach ((int j, double measured) in exponents.Index())
        {
            double exponent = Math.Abs(measured) <= band ? 0 : measured;
            if (!(sum + exponent >= 0))
            {
                return j + (sum / -exponent);
            }

            sum += exponent;
        }

        return exponents.Length;
    }

    /// <summary>
    /// Judges orbits whose first measurement has given <paramref name="exponents"/>, and replaces those that it measures again.
    /// </summary>
    /// <returns>Each orbit's signature, and the band within which its exponents count as zero.</returns>
    public (Signature Signature, double Band)[] Judge(
        int count, double[][] inputs, double[][] exponents, CancellationToken cancellationToken)
    {
        var verdicts = new (Signature, double)[count];
        bool[] wasSheared = new bool[count];
        double[] spectrum = new double[exponents.Length];
        List<int> open = [.. Enumerable.Range(0, count)];
        for (int level = 0, measured = steps; ; level++)
        {
            open.RemoveAll(orbit =>
            {
                for (int j = 0; j < spectrum.Length; j++)
                {
                    spectrum[j] = exponents[j][orbit];
                }

                var signs = new Signs(spectrum, measured, isWeighted: level > 0);
                verdicts[orbit] = (signs.Signature(() => IsAllPhases(inputs, orbit)), signs.Band);
                bool isClear = signs.IsClear(wasSheared[orbit]) || (level > 0 && measured >= EnoughSteps);
                wasSheared[orbit] = signs.Sheared > 0;
                return isClear;
            });
            if (open.Count == 0)
            {
                return verdicts;
            }

            measured = level == 0 ? Math.Max(measured, FewestWeighted) : measured * Growth;
            batch.Begin(open.Count, Array.ConvertAll(inputs, values => open.Select(orbit => values[orbit]).ToArray()), map.Map.FirstStep);
            double[][] again = batch.Measure(Math.Max(transient, measured / Growth), measured, cancellationToken, weighs: true);
            for (int j = 0; j < again.Length; j++)
            {
                for (int i = 0; i < open.Count; i++)
                {
                    exponents[j][open[i]] = again[j][i];
                }
            }
        }
    }

    /// <summary>
    /// Whether a torus can fill the whole space: each state is an angle, or a phase that is left to grow, so that a large shift
    /// of it moves the next state by the same shift and little else.
    /// </summary>
    private bool IsAllPhases(double[][] inputs, int orbit)
    {
        const double Shift = 1e6, Little = 1e3;
        double[] at = [.. inputs.Take(map.Inputs).Select(values => values[orbit])], start = map.Start(at);
        double[] next = new double[map.States], moved = new double[map.States];
        map.Step(start, map.Map.FirstStep, at, next);
        return Enumerable.Range(0, map.States).Where(i => map.Map.States[i].Modulus is null).All(i =>
        {
            map.Step([.. start.Select((value, j) => j == i ? value + Shift : value)], map.Map.FirstStep, at, moved);
            return Enumerable.Range(0, map.States).All(j => Math.Abs(moved[j] - next[j] - (j == i ? Shift : 0)) < Little);
        });
    }

    /// <summary>What one measurement of a spectrum over so many steps shows.</summary>
    private readonly struct Signs
    {
        private readonly double[] spectrum;
        private readonly int steps, positive, zero, undecided;

        public Signs(double[] spectrum, int steps, bool isWeighted)
        {
            (this.spectrum, this.steps, Band) = (spectrum, steps, ExponentTally.ZeroBand(steps));
            (int growing, int shrinking) = (0, 0);
            foreach (double exponent in spectrum)
            {
                double size = Math.Abs(exponent);
                bool isZero = size <= Band, isShear = isWeighted && size * steps is > LeastShear and < GreatestShear;
                positive += exponent > (positive == 0 ? Band : ChaoticError) ? 1 : 0;
                zero += isZero ? 1 : 0;
                undecided += isZero && !(isWeighted && size < Sharp && !isShear) ? 1 : 0;
                (growing, shrinking) = (growing + (isShear && exponent > 0 ? 1 : 0), shrinking + (isShear && exponent < 0 ? 1 : 0));
            }

            Sheared = Math.Min(growing, shrinking);
        }

        public double Band { get; }

        /// <summary>
        /// The pairs of zeros that lie along and across a family of curves, as in an area-preserving map. Each is one dimension.
        /// </summary>
        public int Sheared { get; }

        /// <summary>
        /// About the error of an exponent under chaos, where one step's growth varies by the root of the largest, or by 1.
        /// </summary>
        private double ChaoticError => Math.Max(Band, Math.Sqrt(Math.Min(spectrum[0], 1) / steps));

        public Signature Signature(Func<bool> isAllPhases)
        {
            int dimension = zero - Sheared;
            dimension -= dimension == 2 && spectrum.Length == 2 && !isAllPhases() ? 1 : 0;
            return double.IsNaN(spectrum[0]) ? GpuDynamics.Signature.None
                : positive > 0 ? (positive > 1 ? GpuDynamics.Signature.Hyperchaos : GpuDynamics.Signature.Chaos)
                : dimension > 0 ? (dimension > 1 ? GpuDynamics.Signature.Torus : GpuDynamics.Signature.Curve)
                : GpuDynamics.Signature.Periodic;
        }

        /// <summary>
        /// Whether more steps are unlikely to change the signature. Shear must show twice, since it is known by its fall with N.
        /// </summary>
        public bool IsClear(bool wasSheared)
        {
            if (positive == 0)
            {
                return undecided == (wasSheared ? 2 * Sheared : 0);
            }

            // A transient that ends early leaves an exponent of a few bands.
            bool isSecondClear = spectrum.Length == 1 || Math.Abs(spectrum[1]) > 3 * ChaoticError || steps >= EnoughInChaos;
            return spectrum[0] > Growth * Band && isSecondClear;
        }
    }
}
