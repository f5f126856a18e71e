using System.Numerics;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>The multipliers of a cycle at a bifurcation.</summary>
/// <param name="All">Every one.</param>
/// <param name="Critical">That of the bifurcation: +1, −1, or the upper one of a complex pair.</param>
/// <param name="Others">Those that take no part in it.</param>
internal sealed record Spectrum(Complex[] All, Complex Critical, List<Complex> Others)
{
    /// <summary>Whether none of the others is outside the unit circle.</summary>
    public bool IsStable => Others.TrueForAll(other => other.Magnitude < 1 + NormalForm.CircleWidth);

    public static Spectrum Of(Complex[] all, BifurcationKind kind)
    {
        Complex critical = kind == BifurcationKind.NeimarkSacker ? NearestPair(all) : kind == BifurcationKind.Flip ? -1 : 1;
        List<Complex> others = [.. all];
        foreach (Complex taken in kind == BifurcationKind.NeimarkSacker ? [critical, Complex.Conjugate(critical)] : (Complex[])[critical])
        {
            int nearest = 0;
            for (int i = 1; i < others.Count; i++)
            {
                nearest = (others[i] - taken).Magnitude < (others[nearest] - taken).Magnitude ? i : nearest;
            }

            others.RemoveAt(nearest);
        }

        return new Spectrum(all, critical, others);
    }

    /// <summary>|μ|² − 1.</summary>
    public static double Excess(Complex multiplier) =>
        (multiplier.Real * multiplier.Real) + (multiplier.Imaginary * multiplier.Imaginary) - 1;

    /// <summary>The upper multiplier of the complex pair that is nearest to the unit circle; NaN if all are real.</summary>
    public static Complex NearestPair(IEnumerable<Complex> multipliers)
    {
        Complex nearest = Complex.NaN;
        foreach (Complex multiplier in multipliers)
        {
            // Rounding can give a double real multiplier an imaginary part of about 1e-8.
            if (multiplier.Imaginary > 1e-6 && !(Math.Abs(Excess(nearest)) <= Math.Abs(Excess(multiplier))))
            {
                nearest = multiplier;
            }
        }

        return nearest;
    }

    public bool HasOtherOnCircle(double width) => Others.Exists(other => Math.Abs(other.Magnitude - 1) < width);
}
