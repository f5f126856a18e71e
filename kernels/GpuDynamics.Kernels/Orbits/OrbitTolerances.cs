namespace GpuDynamics.Kernels;

/// <summary>The classifier's thresholds that depend on the precision. Each is relative to a state's own magnitude.</summary>
/// <param name="Rounding">A residual this small is rounding error, and a step of Newton's method would add nothing.</param>
/// <param name="Repeat">A residual this small shows a neutral cycle, which has no contraction to go by.</param>
/// <param name="Converged">Newton's method ends after a correction this small.</param>
/// <param name="SamePoint">Points of a refined cycle that are this near are one point.</param>
/// <param name="Close">A return this near is worth a check at any time: few orbits without a cycle make one.</param>
/// <param name="Floor">A state below this share of its unit is measured against that share, and not against itself.</param>
/// <param name="Neutral">A multiplier is on the unit circle if the logarithm of its modulus is this near to 0.</param>
/// <param name="Shift">Added to the diagonal of I − M, so that a conserved quantity leaves it regular.</param>
/// <param name="Dead">A falling group below this share of its unit has died out.</param>
/// <param name="Squarings">The most times that the monodromy matrix is squared: 2 to this power is about 1/√ε or more.</param>
/// <param name="Stride">
/// Steps between renormalisations of the tangent. It is short enough not to overflow, and prime, so that the samples
/// taken at its ends visit every band of most attractors. <see cref="CloseLook"/> sees to the rest.
/// </param>
internal sealed record OrbitTolerances(
    double Rounding, double Repeat, double Converged, double SamePoint, double Close, double Floor, double Neutral, double Shift, double Dead, int Squarings, int Stride)
{
    /// <summary>
    /// A long neutral cycle comes back this near: rounding errors add up over its steps. An invariant curve does so within T steps
    /// with a chance of about 2T times this, so single precision must ask for nearly the last bit.
    /// </summary>
    public double Recurrence => Math.Max(1e-10, Rounding);

    /// <summary>How well a cycle with a multiplier of ±1 is located: a triple root hides within the cube root of the rounding error.</summary>
    public double CriticalBlur => Math.Min(10 * Math.Cbrt(Rounding), 5e-3);

    public static OrbitTolerances Of(NumberFormat format) => format.IsSingle
        ? new(Rounding: 2e-7, Repeat: 1e-6, Converged: 1e-4, SamePoint: 5e-5, Close: 1e-5, Floor: 1e-2, Neutral: 2e-5, Shift: 1e-5, Dead: 1e-12, Squarings: 22, Stride: 7)
        : new(Rounding: 1e-15, Repeat: 1e-12, Converged: 1e-9, SamePoint: 1e-8, Close: 1e-6, Floor: 1e-5, Neutral: 1e-7, Shift: 1e-9, Dead: 1e-12, Squarings: 40, Stride: 17);
}
