namespace GpuDynamics.Kernels;

/// <summary>What the classifier's kernels know of a model and of the settings.</summary>
/// <param name="Map">The map.</param>
/// <param name="Inputs">How many values vary from cell to cell.</param>
/// <param name="Values">How many are the same in every cell, but are given at run time.</param>
/// <param name="States">The number of states.</param>
/// <param name="Groups">The states of each group.</param>
/// <param name="Forcing">The forcing period; 1 for an autonomous map.</param>
/// <param name="MaxPeriod">The longest period that is reported.</param>
/// <param name="Escape">The magnitude past which an orbit is divergent, if the user chose one.</param>
internal sealed record OrbitProblem(
    MapSource Map,
    int Inputs,
    int Values,
    int States,
    IReadOnlyList<IReadOnlyList<int>> Groups,
    int Forcing,
    int MaxPeriod,
    double? Escape);

/// <summary>The codes of the modes in a cell's columns. They are those of stored results.</summary>
internal static class ModeCode
{
    public const int Open = 0, Cycle = 1, Quasiperiodic = 2, Chaotic = 3, Infeasible = 4, Divergent = 5, Unresolved = 6;
}

/// <summary>The codes of the reasons for an unresolved orbit. They are those of stored results.</summary>
internal static class ReasonCode
{
    public const int None = 0, LongCycle = 1, Slow = 2, Saddle = 3, Rounding = 4;

    /// <summary>Plain numbers may have lost something of the orbit, which is to be run again with wide ones. It is never stored.</summary>
    public const int Doubt = 5;
}
