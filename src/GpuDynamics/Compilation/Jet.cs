using System.Numerics;

namespace GpuDynamics.Compilation;

/// <summary>
/// The derivatives of a number along two directions u and w: by each, by u twice, by both, and by u twice and w. With B and C the
/// second and third derivatives of a map, the image of (u, w, 0, 0, 0) is (Au, Aw, B(u, u), B(u, w), C(u, u, w)).
/// </summary>
internal readonly record struct Jet(Complex U, Complex W, Complex UU = default, Complex UW = default, Complex UUW = default)
{
    /// <summary>
    /// A kink counts as met if so short a move along the directions reaches it. Solutions are known a hundred times better.
    /// </summary>
    private const double Touch = 1e-7;

    /// <summary>
    /// Whether the directions cross a kink or a jump on the way to this number, so that the derivatives hold on one side only.
    /// </summary>
    public bool IsKinked { get; init; }

    public static Jet operator *(double factor, in Jet a) => factor == 1 ? a : factor == 0 ? default
        : new(Times(factor, a.U), Times(factor, a.W), Times(factor, a.UU), Times(factor, a.UW), Times(factor, a.UUW))
        {
            IsKinked = a.IsKinked,
        };

    public static Jet operator +(in Jet a, in Jet b) =>
        new(a.U + b.U, a.W + b.W, a.UU + b.UU, a.UW + b.UW, a.UUW + b.UUW) { IsKinked = a.IsKinked || b.IsKinked };

    /// <summary>The jet of an operation from those of its operands, by the formula of Faà di Bruno.</summary>
    public static Jet Through(in Partials f, in Jet first, in Jet second)
    {
        Jet a = f.Scale * first, b = f.Scale * second, linear = (f.A * a) + (f.B * b);
        if (f.IsLinear)
        {
            return double.IsFinite(f.Gap) && Reaches(a + (-1 * b), f.Gap) ? linear with { IsKinked = true } : linear;
        }

        Complex aa = a.U * a.U, ab = a.U * b.U, bb = b.U * b.U;
        Complex cubic = Times(f.AAA, aa * a.W) + Times(f.AAB, (aa * b.W) + (2 * ab * a.W))
            + Times(f.ABB, (bb * a.W) + (2 * ab * b.W)) + Times(f.BBB, bb * b.W);
        return new Jet(
            linear.U,
            linear.W,
            linear.UU + Bend(f, a.U, b.U, a.U, b.U),
            linear.UW + Bend(f, a.U, b.U, a.W, b.W),
            linear.UUW + Bend(f, a.UU, b.UU, a.W, b.W) + (2 * Bend(f, a.UW, b.UW, a.U, b.U)) + cubic)
        { IsKinked = a.IsKinked || b.IsKinked };
    }

    private static bool Reaches(in Jet move, double gap) =>
        (Touch * (move.U.Magnitude + move.W.Magnitude)) + (Touch * Touch * (move.UU.Magnitude + move.UW.Magnitude)) > Math.Abs(gap);

    /// <summary>The second derivative of an operation on the moves (a, b) and (c, d) of its operands.</summary>
    private static Complex Bend(in Partials f, Complex a, Complex b, Complex c, Complex d) =>
        Times(f.AA, a * c) + Times(f.AB, (a * d) + (b * c)) + Times(f.BB, b * d);

    private static Complex Times(double factor, Complex value) =>
        new(Partials.Times(factor, value.Real), Partials.Times(factor, value.Imaginary));
}
