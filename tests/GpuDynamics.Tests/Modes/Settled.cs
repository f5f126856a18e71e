using GpuDynamics.Orbits;
using GpuDynamics.Tests.Devices;

namespace GpuDynamics.Tests.Modes;

/// <summary>Runs the classifier on the CPU.</summary>
internal static class Settled
{
    public static SettledOrbit Of(Model model, OrbitSettings? settings = null, Precision precision = Precision.Double) =>
        Classify(model, [], [], settings, precision)[0];

    public static SettledOrbit Of(string text, OrbitSettings? settings = null) => Of(Model.Parse(text), settings);

    public static SettledOrbit[] Along(Model model, string name, double[] values, OrbitSettings? settings = null) =>
        Classify(model, [name], [values], settings, Precision.Double);

    /// <summary>The orbits of a plane, lowest row first.</summary>
    public static SettledOrbit[] Over(Model model, Plane plane, Precision precision = Precision.Double)
    {
        int[] cells = [.. Enumerable.Range(0, (int)plane.Cells)];
        double[] x = Array.ConvertAll(cells, cell => plane.X.Centre(cell % plane.X.Size)), y = Array.ConvertAll(cells, cell => plane.Y.Centre(cell / plane.X.Size));
        return Classify(model, [plane.X.Name, plane.Y.Name], [x, y], null, precision);
    }

    private static SettledOrbit[] Classify(Model model, string[] names, double[][] inputs, OrbitSettings? settings, Precision precision) =>
        new OrbitClassifier(model.Bind(names), settings ?? new OrbitSettings(), precision.Format()).Classify(TestDevices.Reference, inputs, CancellationToken.None);
}
