using System.Numerics;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>Which multipliers of a cycle are outside the unit circle. It changes along a branch only where one crosses the circle.</summary>
/// <param name="Count">How many are outside.</param>
/// <param name="OddAbove">Whether an odd number of them have a positive real part, which shows two crossings that cancel in the count.</param>
internal readonly record struct Instability(int Count, bool OddAbove)
{
    /// <summary>The multipliers of a conservative map lie on the circle up to rounding, and must not count.</summary>
    private const double Radius = 1 + 1e-10;

    public static Instability Of(Complex[] multipliers)
    {
        (int count, bool odd) = (0, false);
        foreach (Complex multiplier in multipliers)
        {
            if (IsOutside(multiplier))
            {
                (count, odd) = (count + 1, odd ^ (multiplier.Real > 0));
            }
        }

        return new Instability(count, odd);
    }

    public static bool IsOutside(Complex multiplier) => !(multiplier.Magnitude <= Radius);
}
