using System.Runtime.CompilerServices;
using GpuDynamics.Compilation;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>Whether a set attracts in the whole space. An orbit that starts in an invariant subspace is classified inside it.</summary>
/// <param name="Attracts">False if it repels across the subspace, or is a cycle that repels and that orbits land on.</param>
/// <param name="Exponent">Its largest Lyapunov exponent in the whole space.</param>
internal sealed record Attraction(bool Attracts, double Exponent)
{
    /// <summary>Growth by e to this power over the steps of an exponent is more than a neutral direction gives.</summary>
    private const double Repulsion = 10;

    /// <summary>The points whose span is taken for the subspace, or twice the states if that is more: too few could not span the whole space.</summary>
    private const int SpanningPoints = 256;

    /// <summary>A span is not invariant if over this share of a tangent's image leaves it, at most of so many points. Rounding leaves far less.</summary>
    private const double Leak = 1e-3;

    private const int TestedPoints = 16;

    public static Attraction Of(Tracer tracer, OrbitEnd end)
    {
        if (end.Label.Mode != Mode.Cycle)
        {
            double across = ExponentAcross(tracer, end);
            return across * Tracer.ExponentSteps > Repulsion ? new(false, double.MaxNumber(across, end.Lyapunov)) : new(true, end.Lyapunov);
        }

        double exponent = end.Lyapunov, neutral = tracer.Tolerances.Neutral / end.Label.Period;
        if (end.Point.Contains(0) || !double.IsFinite(exponent))
        {
            int time = tracer.From(end).Time;
            List<double[]> points = CycleJacobians.Round(tracer.Host, end.Inputs, end.Point, time, end.Label.Period);
            double whole = tracer.States > ModelLimits.MatrixStates
                ? LargestExponent.OfCycle(tracer.Host, end.Inputs, points, time, CancellationToken.None)
                : CycleSpectrum.Of(tracer.States, CycleJacobians.Of(tracer.Host, end.Inputs, points, time), CancellationToken.None)[0];
            exponent = whole > neutral ? whole : exponent;
        }

        return new(!(exponent > neutral), exponent);
    }

    /// <summary>
    /// The growth per step of the part of a tangent that lies across the span of the orbit, or in the states that are 0 at each
    /// step, which cohorts that take turns are; −∞ if the orbit spans the whole space.
    /// </summary>
    private static double ExponentAcross(Tracer tracer, OrbitEnd end)
    {
        int states = tracer.States;
        HostOrbit orbit = tracer.From(end);
        var sample = new Sample(orbit, orbit.Advance, Math.Max(SpanningPoints, 2 * states), tracer.Host.Moduli(end.Inputs), tracer.UnitOf(end));
        double[] scale = Array.ConvertAll(sample.Scale, size => size < 1e-200 ? 1 : size);
        List<double[]> span = [];
        for (int point = 1; point < sample.Count && span.Count < states; point++)
        {
            double[] offset = [.. sample[point].ToArray().Zip(scale, (part, size) => part / size)];
            if (Normalise(Reject(Reject(offset, span), span)) > tracer.Tolerances.Close)
            {
                span.Add(offset);
            }
        }

        double Across(Action<double[], double[]> project) =>
            tracer.Growth(tracer.From(end), end.Inputs, [.. scale.Select((size, i) => size / (i + Math.Sqrt(2)))], (tangent, state) =>
            {
                double[] scaled = [.. tangent.Zip(scale, (part, size) => part / size)];
                project(scaled, state);
                scaled.Zip(scale, (part, size) => part * size).ToArray().CopyTo(tangent, 0);
                return Normalise(scaled);
            });

        return Math.Max(
            span.Count < states && IsInvariant(tracer, end, span, scale) ? Across((tangent, _) => Reject(tangent, span)) : double.NegativeInfinity,
            end.Point.Contains(0) ? Across(KeepAbsentStates) : double.NegativeInfinity);
    }

    /// <summary>
    /// Whether the map's slopes keep a span. An orbit of many patches moves in some directions by too little to be seen, and the span
    /// of the others is then no subspace of the map: growth across it would pass for repulsion.
    /// </summary>
    private static bool IsInvariant(Tracer tracer, OrbitEnd end, List<double[]> span, double[] scale)
    {
        HostOrbit orbit = tracer.From(end);
        double[] inside = [.. scale.Select((size, i) => size * span.Select((unit, k) => unit[i] * Math.Cos(k)).Sum())];
        int leaks = 0;
        for (int point = 0; point < TestedPoints && orbit.Advance(); point++)
        {
            double[] image = [.. inside];
            tracer.Host.Push(orbit.State, orbit.Time, end.Inputs, image);
            double[] scaled = [.. image.Zip(scale, (part, size) => part / size)];
            Normalise(scaled);
            leaks += !HostMap.HasDeep(orbit.State) && Normalise(Reject(scaled, span)) > Leak ? 1 : 0;
        }

        return leaks <= TestedPoints / 2;
    }

    private static void KeepAbsentStates(double[] tangent, double[] state)
    {
        for (int i = 0; i < tangent.Length; i++)
        {
            tangent[i] = state[i] == 0 ? tangent[i] : 0;
        }
    }

    /// <summary>Takes out of a vector its parts along some orthonormal ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Reject(double[] vector, List<double[]> units)
    {
        foreach (double[] unit in units)
        {
            double along = 0;
            for (int i = 0; i < vector.Length; i++)
            {
                along += vector[i] * unit[i];
            }

            for (int i = 0; i < vector.Length; i++)
            {
                vector[i] -= along * unit[i];
            }
        }

        return vector;
    }

    /// <summary>Gives a vector the length 1, and returns the length that it had.</summary>
    private static double Normalise(double[] vector)
    {
        double length = vector.Aggregate(0.0, double.Hypot);
        for (int i = 0; i < vector.Length && length > 0; i++)
        {
            vector[i] /= length;
        }

        return length;
    }
}
