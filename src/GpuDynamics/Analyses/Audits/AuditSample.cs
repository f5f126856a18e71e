using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Audits;

/// <summary>A cell, counted from the first of a result's window.</summary>
internal readonly record struct SampledCell(int Column, int Row);

/// <summary>Picks the cells of an audit.</summary>
internal static class AuditSample
{
    /// <summary>The fractional parts of its multiples spread more evenly than those of any other number.</summary>
    private const double GoldenSection = 0.6180339887498949;

    /// <summary>
    /// So many distinct cells, or all. The rows share them evenly, each spaces its own evenly, and each is shifted against
    /// the one before by the golden section, so that the sample does not line up with a boundary.
    /// </summary>
    public static SampledCell[] Of(Window window, int wanted)
    {
        long total = Math.Min(wanted, window.Cells);
        List<SampledCell> cells = [];
        double shift = 0.5;
        for (int row = 0; row < window.Height; row++)
        {
            int inRow = (int)((((row + 1) * total) + (window.Height / 2)) / window.Height) - cells.Count;
            long offset = (long)(shift * window.Width);
            for (long i = 0; i < inRow; i++)
            {
                cells.Add(new SampledCell((int)(((i * window.Width) + offset) / inRow), row));
            }

            shift = inRow > 0 ? (shift + GoldenSection) % 1 : shift;
        }

        return [.. cells];
    }
}
