using System.Numerics;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>
/// The first nonlinear term of a map on the centre manifold of a cycle with a multiplier μ on the unit circle. A, B and C are the first
/// three derivatives of the return map, Aq = μq with |q| = 1 in the model's units, and p is the adjoint vector with ⟨p, q⟩ = 1.
/// <list type="bullet">
/// <item>Fold and transcritical: a = ⟨p, B(q, q)⟩/2.</item>
/// <item>Flip and pitchfork: c = ⟨p, C(q, q, q) + 3B(q, h)⟩/6, where (I − A)h = B(q, q).</item>
/// <item>
/// Neimark–Sacker: Re(μ̄⟨p, C(q, q, q̄) + 2B(q, h₁₁) + B(q̄, h₂₀)⟩)/2, where (I − A)h₁₁ = B(q, q̄) and (μ²I − A)h₂₀ = B(q, q).
/// </item>
/// </list>
/// </summary>
/// <param name="Kind">The bifurcation.</param>
/// <param name="Value">What the formula gives, even where that decides nothing.</param>
/// <param name="Obstacle">Why it decides nothing, in words; null if it does.</param>
internal sealed record NormalForm(BifurcationKind Kind, double Value, string? Obstacle)
{
    /// <summary>A double multiplier is known only to the root of the rounding error. Nearer ones count as on the unit circle.</summary>
    public const double CircleWidth = 1e-6;

    public const string Vanishing = "degenerate: its term vanishes";

    private const string Kink = "the map has a kink there", Steep = "a derivative is infinite there";
    private const string SecondMultiplier = "degenerate: another multiplier is on the unit circle";

    /// <summary>
    /// A coefficient is 0 if its terms cancel to this share, or if it changes the map by this little across the whole box.
    /// </summary>
    private const double Cancelled = 1e-8, Negligible = 1e-10;

    /// <summary>
    /// a²/c, a pure number, is about the range of μ in which the quadratic term outweighs the cubic. Below this it has none.
    /// </summary>
    private const double NoQuadraticRange = 1e-12;

    /// <summary>At a distance ε from 1:3 the coefficient has a rounding error of 10⁻¹⁵/ε².</summary>
    private const double ResonanceWidth = 1e-4;

    public double? Coefficient => Obstacle is null ? Value : null;

    public Criticality? Criticality => Obstacle is not null || Kind is BifurcationKind.Fold or BifurcationKind.Transcritical ? null
        : Value > 0 == (Kind == BifurcationKind.Flip) ? GpuDynamics.Criticality.Supercritical
        : GpuDynamics.Criticality.Subcritical;

    /// <summary>For the multiplier +1, a²/|c|. It is 0 at a cusp and at a pitchfork.</summary>
    public double QuadraticRange { get; private init; } = double.NaN;

    /// <summary>That of the cycle last evaluated. Where branches cross, it tells a pitchfork from a transcritical point.</summary>
    public static NormalForm Of(ReturnMap map, BifurcationKind kind, Spectrum spectrum)
    {
        Complex mu = spectrum.Critical;
        (Complex[] q, Complex[] p) = ShiftedJacobian.Eigenvectors(map, mu);
        Jet[] straight = map.Higher.Push(i => new Jet(q[i], Complex.Conjugate(q[i])));
        Complex[] squared = Array.ConvertAll(straight, jet => jet.UU), mixed = Array.ConvertAll(straight, jet => jet.UW);
        double quadratic = ShiftedJacobian.Inner(p, squared).Magnitude / 2;

        // Along the centre manifold, which bends by h, the third derivative is the whole sum of the formula.
        Complex[] h11 = mu == 1 ? BendAtOne(map, q, p, squared) : new ShiftedJacobian(map, 1).Solve(mixed);
        Complex[] h20 = mu.Imaginary == 0 ? h11 : new ShiftedJacobian(map, mu * mu).Solve(squared);
        Jet[] bent = map.Higher.Push(i => new Jet(q[i], Complex.Conjugate(q[i]), -h20[i], -h11[i]));
        Complex sum = ShiftedJacobian.Inner(p, Array.ConvertAll(bent, jet => jet.UUW));
        double cubic = mu.Imaginary == 0 ? sum.Real / 6 : (Complex.Conjugate(mu) * sum).Real / 2;
        double terms = 0, square = 0;
        for (int i = 0; i < q.Length; i++)
        {
            terms += p[i] == 0 ? 0 : p[i].Magnitude * (straight[i].UUW.Magnitude + bent[i].UUW.Magnitude);
            square += Math.Pow(q[i].Magnitude * map.Box.Scales[i], 2);
        }

        string? obstacle = Array.Exists(bent, jet => jet.IsKinked) || map.Smoothness == Smoothness.NoDerivative ? Kink
            : spectrum.HasOtherOnCircle(CircleWidth) ? SecondMultiplier
            : kind == BifurcationKind.NeimarkSacker ? Resonance(mu)
            : null;
        double range = quadratic * quadratic / Math.Abs(cubic);
        bool hasQuadratic = !(quadratic <= Negligible || (range < NoQuadraticRange && double.IsFinite(cubic)));
        bool hasCubic = !(Math.Abs(cubic) <= Negligible + (Cancelled * terms) && double.IsFinite(cubic));
        if (kind == BifurcationKind.Transcritical && obstacle != SecondMultiplier)
        {
            bool isDecided = obstacle is null && double.IsFinite(quadratic) && (hasQuadratic || (hasCubic && double.IsFinite(cubic)));
            kind = (isDecided ? !hasQuadratic : IsOdd(map, q, p)) ? BifurcationKind.Pitchfork : kind;
        }

        (double value, bool exists) = kind is BifurcationKind.Fold or BifurcationKind.Transcritical
            ? (quadratic / Math.Sqrt(square), hasQuadratic)
            : (cubic / square, hasCubic && (kind != BifurcationKind.Pitchfork || !hasQuadratic));
        obstacle ??= !double.IsFinite(value) ? Steep : exists ? null : Vanishing;
        return new NormalForm(kind, value, obstacle) { QuadraticRange = range };
    }

    private static string? Resonance(Complex mu) =>
        Enumerable.Range(1, 4).FirstOrDefault(order => (Complex.Pow(mu, order) - 1).Magnitude < ResonanceWidth) is > 0 and int strong
            ? $"degenerate: a strong resonance, 1:{strong}"
            : null;

    /// <summary>With the multiplier 1, A − I is singular. Bordered by q and p it gives the solution that has no part along q.</summary>
    private static Complex[] BendAtOne(ReturnMap map, Complex[] q, Complex[] p, Complex[] right)
    {
        LeastSquares system = map.Bordered(1, Array.ConvertAll(q, part => part.Real), Vectors.Unit(Array.ConvertAll(p, part => part.Real)));
        return Array.ConvertAll(system.Solve(Array.ConvertAll(right, part => part.Real))[..^1], part => new Complex(part, 0));
    }

    /// <summary>
    /// Whether the map pushes opposite ways on the two sides of the cycle, as −x⁵ and −x|x| do, whose derivatives do not tell.
    /// </summary>
    private static bool IsOdd(ReturnMap map, Complex[] q, Complex[] p)
    {
        const double Side = 1e-2, Rounding = 1e-14;
        var probe = new ReturnMap(map.Source, map.Box, map.Length, map.Inputs);
        double[] point = map.Scaled(map.StateAt(0)), way = Array.ConvertAll(q, part => part.Real);
        (double ahead, double behind) = (PushAt(Side), PushAt(-Side));
        return Math.Abs(ahead) > Rounding && Math.Abs(ahead + behind) < Math.Abs(ahead) / 2;

        double PushAt(double side) =>
            probe.Evaluate(Vectors.Along(point, side, way)) ? Vectors.Dot(Array.ConvertAll(p, part => part.Real), probe.Residual)
                : double.NaN;
    }
}
