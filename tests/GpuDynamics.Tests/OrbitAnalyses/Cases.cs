namespace GpuDynamics.Tests.OrbitAnalyses;

internal static class Cases
{
    public static Engine Cpu { get; } = Engine.Create(new EngineOptions { Device = "cpu" });

    /// <summary>A catalog model with settings, written as "henon a=0.5 b=0.1".</summary>
    public static Model Named(string line) =>
        line.Split(' ').Skip(1).Select(setting => setting.Split('=')).Aggregate(Model.FromCatalog(line.Split(' ')[0]), (model, sides) => model.With(sides[0], sides[1]));

    /// <summary>An axis of one cell, whose centre is the value to within rounding.</summary>
    public static Axis At(string name, double value) => new(name, value - 0.25, value + 0.25, 1);

    public static void Near(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
