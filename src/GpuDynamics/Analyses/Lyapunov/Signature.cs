namespace GpuDynamics;

/// <summary>The kind of attractor that the signs of the Lyapunov exponents show. The numbers are the codes in stored results.</summary>
public enum Signature
{
    /// <summary>The orbit is infeasible or divergent, or the cell was not computed.</summary>
    None = 0,

    /// <summary>A cycle: every exponent is negative.</summary>
    Periodic = 1,

    /// <summary>An invariant curve: one exponent is zero, and none is positive.</summary>
    Curve = 2,

    /// <summary>An invariant torus: two or more exponents are zero, and none is positive.</summary>
    Torus = 3,

    /// <summary>One exponent is positive.</summary>
    Chaos = 4,

    /// <summary>Two or more exponents are positive.</summary>
    Hyperchaos = 5,
}
