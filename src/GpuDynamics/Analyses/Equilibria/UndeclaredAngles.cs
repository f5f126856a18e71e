using GpuDynamics.Compilation;
using GpuDynamics.Models;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>The circle on which an undeclared angle lives.</summary>
/// <param name="Length">Its length, from constants and inputs alone.</param>
/// <param name="Range">The turn of it in which the model's values lie.</param>
internal sealed record Circle(Expression Length, StateRange Range);

/// <summary>
/// Finds the states that a model wraps by itself, with <c>mod</c>, <c>floor</c> or <c>atan2</c>. If a shift of one state by
/// some length never changes the next state, the map's cycles correspond one to one to those on a circle of that length,
/// where they cross the seam smoothly. The test is on values, so it does not matter how the wrapping is written.
/// </summary>
internal sealed class UndeclaredAngles(HostMap host, IReadOnlyList<double[]> samples, StateRange?[] ranges)
{
    private const int Probes = 64;

    /// <summary>A relative change of the next state that is only rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A share of a turn that no symmetry of a model is likely to have: 2 minus the golden ratio.</summary>
    private const double PartTurn = 0.381966;

    /// <summary>The circle of each such state, and null for the others.</summary>
    /// <param name="constants">The nodes whose values are tried as lengths, in order.</param>
    /// <param name="valuesAt">Their values at given inputs.</param>
    public Circle?[] Find(Expression[] constants, Func<double[], double[]> valuesAt)
    {
        double[] implicitLengths = [1, Math.Tau];
        Expression[] lengths = [.. constants, .. implicitLengths.Select(value => new Expression(Operator.Constant, [], value))];
        double[][] values = [.. samples.Select(double[] (inputs) => [.. valuesAt(inputs), .. implicitLengths])];
        bool[] isWrapped = [.. host.Map.States.Select(state =>
            state.Next.Operator == Operator.State || Expression.InOrder([state.Next]).Exists(IsWrapping))];
        return [.. host.Map.States.Select((state, i) => state.Modulus is not null || !isWrapped[i] ? null : lengths
            .Select((length, k) => Try(i, length, Array.ConvertAll(values, row => row[k]))).FirstOrDefault(circle => circle is not null))];
    }

    public static bool IsWrapping(Expression node) => node.Operator is Operator.Mod or Operator.Floor or Operator.Atan2;

    private Circle? Try(int state, Expression length, double[] turns)
    {
        if (!turns.All(turn => turn > 0 && double.IsFinite(turn)))
        {
            return null;
        }

        var random = new Random(state);
        (int finite, bool matters, double lowest) = (0, false, double.PositiveInfinity);
        for (int probe = 0; probe < Probes; probe++)
        {
            (double[] inputs, double turn, int n) = (samples[probe % turns.Length], turns[probe % turns.Length], probe % host.Map.Forcing);
            double[] point = [.. host.Start(inputs).Select((start, i) => ranges[i] is { } range
                ? double.Lerp(range.Low, range.High, random.NextDouble())
                : start + (random.NextDouble() * (i == state ? turn : Math.Abs(start) + 1)))];
            (double[] next, bool feasible) = StepFrom(0);
            if (!next.All(double.IsFinite))
            {
                continue;
            }

            (double[] turned, bool stillFeasible) = StepFrom(probe % 2 == 0 ? turn : -turn);
            if (feasible != stillFeasible || !AreEqual(next, turned, inputs))
            {
                return null;
            }

            matters |= !AreEqual(next, StepFrom(PartTurn * turn).Next, inputs, 1000 * Rounding);
            (finite, lowest) = (finite + 1, Math.Min(lowest, next[state]));

            (double[] Next, bool Feasible) StepFrom(double shift)
            {
                double[] moved = [.. point];
                moved[state] += shift;
                return (moved, host.Step(moved, n, inputs, moved));
            }
        }

        // The probes come close to the seam, which is usually at 0 or half a turn below.
        double half = turns.Max() / 2, seam = half * Math.Floor((lowest / half) + Rounding);
        return matters && finite >= Probes / 4 ? new Circle(length, new(host.Map.States[state].Name, seam, seam + (2 * half))) : null;
    }

    private bool AreEqual(double[] a, double[] b, double[] inputs, double tolerance = Rounding) => host.Moduli(inputs)
        .Select((modulus, i) => Math.Abs(HostMap.Difference(a[i], b[i], modulus)) <= tolerance * (Math.Abs(a[i]) + modulus)).All(equal => equal);
}
