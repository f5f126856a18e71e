using GpuDynamics.Attractors;
using GpuDynamics.Compilation;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;
using MathNet.Numerics.LinearAlgebra;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// How a cycle recovers from small pushes, by its Jacobians. Both are null for any other attractor, and for one that is not stable.
/// </summary>
/// <param name="ReturnTime">−1/λ, with the largest exponent in the whole space.</param>
/// <param name="Amplification">The peak of the amplification envelope of Neubert and Caswell (1997), over all points of the cycle.</param>
internal sealed record Recovery(double? ReturnTime, double? Amplification)
{
    /// <summary>The steps that an envelope is followed for, times the cube of the states. Either bound takes about a second.</summary>
    private const double MostWork = 2e8, MostSteps = 200_000;

    public static Recovery Of(Tracer tracer, ShockSpace space, CancellationToken cancellationToken)
    {
        // A neutral cycle is located too roughly for its multipliers to be taken again.
        if (space.Attractor is not KnownCycle cycle || Math.Abs(cycle.End.Lyapunov * cycle.Period) <= 10 * tracer.Tolerances.Neutral)
        {
            return new(null, null);
        }

        double[][] points = [.. Enumerable.Range(0, space.Points).Select(space.StateAt)];
        List<double[]> jacobians = CycleJacobians.Of(tracer.Host, space.Inputs, points, tracer.Map.FirstStep);
        double exponent = CycleSpectrum.Of(tracer.States, jacobians, cancellationToken)[0];
        if (!(exponent * cycle.Period < -tracer.Tolerances.Neutral))
        {
            return new(null, null);
        }

        // Through a deep low a push grows past the range of the numbers.
        bool isMeasurable = !points.Any(point => HostMap.HasDeep(point)) && jacobians.TrueForAll(slopes => slopes.All(double.IsFinite));
        double returnTime = exponent <= LyapunovBatch.LowestExponent ? 0 : -1 / exponent;
        return new(returnTime, isMeasurable ? Peak(jacobians, space, cancellationToken) : null);
    }

    /// <summary>
    /// The largest spectral norm of a product of successive Jacobians. Once a product's norm is down to 1, a longer one is no larger
    /// than its remaining factors, which begin at another point of the cycle and are dealt with there.
    /// </summary>
    private static double? Peak(List<double[]> jacobians, ShockSpace space, CancellationToken cancellationToken)
    {
        int states = space.States;
        double peak = 1, steps = Math.Min(MostSteps, MostWork / Math.Pow(states, 3));
        Matrix<double>[] factors = [.. jacobians.Select((slopes, point) => CreateMatrix.Dense(states, states, (i, j) =>
            space.UnitOf((point + 1) % jacobians.Count, i) is > 0 and double unit
                ? slopes[(i * states) + j] * space.UnitOf(point, j) / unit
                : 0))];
        for (int first = 0; first < factors.Length; first++)
        {
            Matrix<double> product = factors[first];
            for (int next = first + 1; product.FrobeniusNorm() > 1; next++)
            {
                Scheduler.GiveWay(cancellationToken);
                if (--steps < 0 || !double.IsFinite(product.FrobeniusNorm()))
                {
                    return null;
                }

                double norm = product.L2Norm();
                if (norm <= 1)
                {
                    break;
                }

                (peak, product) = (Math.Max(peak, norm), factors[next % factors.Length] * product);
            }
        }

        return peak;
    }
}
