namespace GpuDynamics.Analyses.Basins;

/// <summary>The values of a parameter axis at which attractors are followed: its cells' centres, and some between them.</summary>
internal static class AxisStations
{
    /// <summary>An axis of fewer cells gets stations between them, which keeps each handover a small change.</summary>
    private const int Fewest = 200;

    public static double[] ValuesOf(Axis axis)
    {
        int each = PerCell(axis);
        double step = (axis.High - axis.Low) / axis.Size / each;
        return [.. Enumerable.Range(0, axis.Size * each).Select(i => axis.Centre(i / each) + (step * ((i % each) - (each / 2))))];
    }

    /// <summary>The station at a cell's centre.</summary>
    public static int Of(Axis axis, int cell) => (cell * PerCell(axis)) + (PerCell(axis) / 2);

    /// <summary>It is odd, so that the middle one is the centre itself.</summary>
    private static int PerCell(Axis axis) => (Fewest / axis.Size) | 1;
}
