using System.Numerics;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Orbits;

namespace GpuDynamics;

/// <summary>A cycle of a map, stable or not. A fixed point is a cycle of period 1.</summary>
public sealed class Cycle
{
    /// <summary>A multiplier this near to the unit circle counts as on it: at a fold it is known no better.</summary>
    internal const double Margin = 1e-7;

    /// <summary>The cycle at which the map was last evaluated.</summary>
    internal Cycle(ReturnMap map)
    {
        double[][] orbit = map.Orbit();
        int period = LeastPeriod(map), first = Enumerable.Range(0, period).MinBy(step => orbit[step], PointOrder.ByStates);
        Points = [.. Enumerable.Range(first, period).Select(step => orbit[step % period])];
        Step = (map.Host.Map.FirstStep + first) % map.Host.Map.Forcing;
        Smoothness = Corners.Along(map);
        Complex[] multipliers = map.AccurateMultipliers();
        Multipliers = Smoothness == Smoothness.Smooth && Array.TrueForAll(multipliers, Complex.IsFinite)
            ? [.. multipliers.OrderByDescending(value => value.Magnitude).ThenByDescending(value => value.Imaginary)]
            : [];
    }

    /// <summary>The least period of the sequence of states, in steps, as on a mode map.</summary>
    public int Period => Points.Count;

    /// <summary>The points along the orbit, from the one with the smallest first state. Each lists the states in the model's order.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Points { get; }

    /// <summary>The value of n at the first point; 0 for a model without forcing.</summary>
    public int Step { get; }

    /// <summary>
    /// The eigenvalues of the Jacobian once round the cycle, and on until the forcing is in phase again, the largest modulus
    /// first. The list is empty where the map has no finite derivative, or where that overflows.
    /// </summary>
    public IReadOnlyList<Complex> Multipliers { get; }

    /// <summary>Whether every multiplier is inside the unit circle, by at least 1e-7. It is false where there are none.</summary>
    public bool Stable => Multipliers.Count > 0 && Multipliers[0].Magnitude < 1 - Margin;

    internal Smoothness Smoothness { get; }

    /// <summary>Why there are no multipliers, in words; null if there are some.</summary>
    internal string? WhyNoMultipliers => Multipliers.Count > 0 ? null : Smoothness switch
    {
        Smoothness.InfiniteSlope => "a slope is infinite",
        Smoothness.NoDerivative => "a slope is undefined",
        _ => "too large to compute",
    };

    /// <summary>The stability in a word.</summary>
    internal string Verdict => Stable ? "stable"
        : Smoothness != Smoothness.Smooth ? "no derivative"
        : Multipliers.Count == 0 ? "unknown"
        : Multipliers[0].Magnitude <= 1 + Margin ? "neutral"
        : Multipliers[^1].Magnitude < 1 - Margin ? "saddle"
        : "unstable";

    /// <summary>The least period of the states of a cycle. Only under forcing can it be less than the map's length.</summary>
    internal static int LeastPeriod(ReturnMap map)
    {
        var offset = new double[map.States];
        return Enumerable.Range(1, map.Length).First(period => period == map.Length
            || (map.Length % period == 0 && !map.ShorterLengths.Contains(period) && Enumerable.Range(0, map.Length - period).All(step => Returns(step, period))));

        bool Returns(int step, int period)
        {
            map.Offset(step, step + period, offset);
            return Vectors.Norm(offset) < 1e-9;
        }
    }
}
