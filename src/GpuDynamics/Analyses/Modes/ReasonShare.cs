namespace GpuDynamics;

/// <summary>A reason for unresolved cells, and how much of a plane has it.</summary>
public sealed class ReasonShare
{
    internal ReasonShare(Reason reason, long cells, double fraction) => (Reason, Cells, Fraction) = (reason, cells, fraction);

    /// <summary>Why the cells are unresolved.</summary>
    public Reason Reason { get; }

    /// <summary>Their exact number.</summary>
    public long Cells { get; }

    /// <summary>Their share of all cells, from 0 to 1.</summary>
    public double Fraction { get; }
}
