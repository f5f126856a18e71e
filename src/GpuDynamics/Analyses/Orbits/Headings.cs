namespace GpuDynamics.Analyses.Orbits;

/// <summary>Names the columns of a CSV file that stand beside a model's own names.</summary>
internal static class Headings
{
    /// <summary>The name, followed by as many underscores as set it apart from those that are taken.</summary>
    public static string Free(string name, IReadOnlyList<string> taken) => taken.Contains(name) ? Free(name + "_", taken) : name;
}
