using System.Numerics;
using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Boundaries;

/// <summary>
/// A cycle with a real multiplier μ = ±1, over two parameters. With A = ∂F/∂x − μI, and v and w its right and left null
/// vectors at a nearby point, the condition is g = 1/(vᵀA⁻¹w) = 0: the last unknown of A bordered by w and v. Unlike
/// det A it has a simple zero when other multipliers are large or critical too.
/// </summary>
/// <remarks>
/// Where branches cross, these equations are singular all along the curve, because the left null vector ψ is orthogonal
/// to ∂F/∂p as well. Adding ψᵀ∂F/∂p = 0 for both parameters restores their rank, with no need for an invariant subspace.
/// </remarks>
internal sealed class RealMultiplierEquations(ReturnMap map, FreeParameter[] free, BifurcationKind kind)
    : CycleEquations(map, free, kind == BifurcationKind.Transcritical ? 3 : 1)
{
    private readonly double multiplier = kind == BifurcationKind.Flip ? -1 : 1;
    private readonly LeastSquares transposed = new(map.States, map.States);
    private double[] right = [], left = [];
    private double[]? anchor;

    public override void Anchor(double[] point)
    {
        if (point != anchor)
        {
            MoveTo(anchor = point);
            (right, left) = (Map.Eigenvector(multiplier), Map.Eigenvector(multiplier, left: true));
        }
    }

    /// <summary>Whether the parameters unfold the multiplier 1 at a solution, as they do at a fold and not where branches cross.</summary>
    public bool IsUnfolded(double[] point)
    {
        MoveTo(point);
        double[] psi = Map.Eigenvector(multiplier, left: true);
        return double.Hypot(Unfolding(psi, 0), Unfolding(psi, 1)) > 1e-7;
    }

    protected override void WriteConditions(Span<double> values)
    {
        double[] psi = Map.Factor(transposed, multiplier, transposed: true).Solve(right);
        values[0] = 1 / Vectors.Dot(left, psi);
        for (int k = 1; k < values.Length; k++)
        {
            values[k] = values[0] * Unfolding(psi, k - 1);
        }
    }

    private double Unfolding(double[] psi, int parameter)
    {
        double sum = 0;
        for (int i = 0; i < psi.Length; i++)
        {
            sum += psi[i] * ByParameter(i, parameter);
        }

        return sum;
    }
}

/// <summary>
/// A cycle with a complex pair of multipliers of modulus 1, over two parameters. The condition is on the pair itself and not
/// on a product of two multipliers, so a neutral saddle never meets it, and the curve ends where the pair turns real.
/// </summary>
internal sealed class ComplexPairEquations(ReturnMap map, FreeParameter[] free) : CycleEquations(map, free, 1)
{
    public override bool EndsAt(double[] point) => MoveTo(point) && !(NearestPair().Imaginary > 0.05);

    protected override void WriteConditions(Span<double> values) => values[0] = Excess(NearestPair());

    private static double Excess(Complex multiplier) => (multiplier.Real * multiplier.Real) + (multiplier.Imaginary * multiplier.Imaginary) - 1;

    private Complex NearestPair()
    {
        Complex nearest = Complex.NaN;
        foreach (Complex multiplier in Map.Multipliers())
        {
            // Rounding can give a double real multiplier an imaginary part of about 1e-8.
            if (multiplier.Imaginary > 1e-6 && !(Math.Abs(Excess(nearest)) <= Math.Abs(Excess(multiplier))))
            {
                nearest = multiplier;
            }
        }

        return nearest;
    }
}
