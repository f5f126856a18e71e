namespace GpuDynamics.Tests;

/// <summary>The models of tests/Cases: textbook maps on which floating point or a search is easily misled.</summary>
internal static class CaseModels
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Cases", name + ".model");

    public static Model Load(string name) => Model.Parse(File.ReadAllText(PathOf(name)), name);
}
