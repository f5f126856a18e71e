using System.Numerics;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>
/// A cycle with a real multiplier μ = ±1. With A = ∂F/∂x − μI, and v and w its right and left null
/// vectors at a nearby point, the condition is g = 1/(vᵀA⁻¹w) = 0: the last unknown of A bordered by w and v. Unlike
/// det A it has a simple zero when other multipliers are large or critical too.
/// </summary>
/// <remarks>
/// Where branches cross, these equations are singular all along the curve, because the left null vector ψ is orthogonal
/// to ∂F/∂p as well. Adding ψᵀ∂F/∂p = 0 for each parameter restores their rank, with no need for an invariant subspace.
/// </remarks>
internal sealed class RealMultiplierEquations(ReturnMap map, FreeParameter[] free, BifurcationKind kind)
    : CycleEquations(map, free, kind == BifurcationKind.Transcritical ? 1 + free.Length : 1)
{
    /// <summary>
    /// A fold of doubled cycles ends in a generalised flip. Its equations grow singular as the cube of the splitting, so rounding
    /// stops it at a splitting of some thousandths.
    /// </summary>
    public const double SplittingAtEnd = 0.03;

    private readonly double multiplier = kind == BifurcationKind.Flip ? -1 : 1;
    private readonly LeastSquares transposed = new(map.States, map.States);
    private readonly FreeParameter[] parameters = free;
    private double[] right = [], left = [], psi = [];
    private double[]? anchor;

    public override void Anchor(double[] point)
    {
        if (point != anchor)
        {
            MoveTo(anchor = point);
            (right, left) = (Map.Eigenvector(multiplier), Map.Eigenvector(multiplier, left: true));
        }
    }

    public override bool EndsAt(double[] point) => kind == BifurcationKind.Fold && IsSplittingOff(point, SplittingAtEnd);

    protected override void WriteConditions(Span<double> values)
    {
        psi = Map.Factor(transposed, multiplier, transposed: true).Solve(right);
        values[0] = 1 / Vectors.Dot(left, psi);
        psi = Vectors.Times(values[0], psi);
        for (int k = 1; k < values.Length; k++)
        {
            values[k] = Vectors.Dot(psi, ByParameter(k - 1));
        }
    }

    /// <summary>
    /// dg = ψᵀ·dA·φ, where the bordered matrix takes φ to the last unit vector. And d(ψᵀ∂F/∂p) = ψᵀ(d∂F/∂p − dA·y), where it takes
    /// y to ∂F/∂p.
    /// </summary>
    protected override double[][] ConditionGradients()
    {
        LeastSquares bordered = Map.Bordered(multiplier, left, right);
        var gradients = new double[Count - Map.States][];
        gradients[0] = Map.Higher.SlopeGradient(psi, bordered.Solve([.. new double[Map.States], 1]).AsSpan(..^1));
        for (int k = 1; k < gradients.Length; k++)
        {
            double[] direction = [.. Vectors.Times(-1, bordered.Solve(ByParameter(k - 1)).AsSpan(..^1)), .. new double[Map.Host.Inputs]];
            direction[Map.States + parameters[k - 1].Input] = parameters[k - 1].Span;
            gradients[k] = Map.Higher.SlopeGradient(psi, direction);
        }

        return gradients;
    }
}

/// <summary>
/// A cycle with a complex pair of multipliers of modulus 1. The condition is on the pair itself and not
/// on a product of two multipliers, so a neutral saddle never meets it, and the curve ends where the pair turns real.
/// </summary>
internal sealed class ComplexPairEquations(ReturnMap map, FreeParameter[] free) : CycleEquations(map, free, 1)
{
    private Complex pair;

    public override bool EndsAt(double[] point) => MoveTo(point) && !(Spectrum.NearestPair(Map.Multipliers()).Imaginary > 0.05);

    protected override void WriteConditions(Span<double> values) =>
        values[0] = Spectrum.Excess(pair = Spectrum.NearestPair(Map.Multipliers()));

    /// <summary>d|μ|² = 2 Re(μ̄·dμ), and dμ = ⟨p, dA·q⟩.</summary>
    protected override double[][] ConditionGradients()
    {
        (Complex[] q, Complex[] p) = ShiftedJacobian.Eigenvectors(Map, pair);
        Complex[] weights = Array.ConvertAll(p, part => 2 * pair * part);
        return [Vectors.Along(Gradient(part => part.Real), 1, Gradient(part => part.Imaginary))];

        double[] Gradient(Converter<Complex, double> partOf) =>
            Map.Higher.SlopeGradient(Array.ConvertAll(weights, partOf), Array.ConvertAll(q, partOf));
    }
}
