using System.Globalization;

namespace GpuDynamics;

/// <summary>How much of an adaptive result was computed, and how well the rest was filled in from it.</summary>
public sealed class Filling
{
    /// <summary>Planes whose regions the lattice resolves stay far below this share of wrong cells.</summary>
    private const double WarningShare = 0.01;

    internal Filling(double computed, long checkedCells, double wrong) => (Computed, Checked, Wrong) = (computed, checkedCells, wrong);

    /// <summary>The share of the cells that were computed, from 0 to 1.</summary>
    public double Computed { get; }

    /// <summary>The cells that were filled and then computed all the same, as a check. They hold what was computed.</summary>
    public long Checked { get; }

    /// <summary>The share of those that had been filled wrongly, from 0 to 1. NaN if some cells are filled and none was checked.</summary>
    public double Wrong { get; }

    /// <summary>What users are told if the filled cells cannot be trusted; otherwise null.</summary>
    internal string? Warning => Wrong > WarningShare
        ? $"{Percent(Wrong)} of the filled cells that were checked were wrong: the plane has detail finer than the lattice. Compute every cell (leave out --adaptive)."
        : null;

    /// <summary>The sentence that summaries and captions give.</summary>
    public override string ToString() => $"Adaptive: {Percent(Computed)} of the cells computed" + (
        Checked > 0 ? string.Create(CultureInfo.InvariantCulture, $"; {Percent(Wrong)} wrong in a sample of {Checked} filled {(Checked == 1 ? "cell" : "cells")}.")
        : double.IsNaN(Wrong) ? "; no filled cell was checked."
        : ".");

    /// <summary>Two digits show a small share, and a large one keeps a decimal.</summary>
    private static string Percent(double share) =>
        (100 * share).ToString(share > 0 ? $"F{Math.Max(1, 1 - (int)Math.Floor(Math.Log10(100 * share)))}" : "F0", CultureInfo.InvariantCulture) + "%";
}
