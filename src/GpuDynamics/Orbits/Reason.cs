namespace GpuDynamics;

/// <summary>Why an orbit is <see cref="Mode.Unresolved"/>. The numbers are the codes in stored results.</summary>
public enum Reason
{
    /// <summary>The orbit has another mode, or its result was stored before reasons were.</summary>
    None = 0,

    /// <summary>It is on a cycle whose period is above the maximum.</summary>
    LongCycle = 1,

    /// <summary>The budget of steps ended first.</summary>
    Slow = 2,

    /// <summary>It stays ever longer near cycles that repel, as on a heteroclinic cycle.</summary>
    Saddle = 3,

    /// <summary>Rounding captured it, and nothing true can be said.</summary>
    Rounding = 4,
}
