namespace GpuDynamics.Tests.Measures;

internal static class Measuring
{
    public static Engine Cpu { get; } = Engine.Create(new EngineOptions { Device = "cpu" });

    /// <summary>A map of one state, in which xi is standard normal.</summary>
    public static Model Noisy(string next, double start = 1) =>
        Model.Parse(
            FormattableString.Invariant($"state x = {start} in 0:1; param s = 0.25, r = 2.8; noise xi = normal(0, 1); x' = {next}"));

    /// <summary>The values of measures that are parted by commas, in their order.</summary>
    public static double[] Of(Model model, string measures, int steps = 5000, int? transient = null) =>
        [.. Cpu.MeasureOrbit(model, new MeasureSettings(measures) { Steps = steps, Transient = transient }).Values.Values];

    /// <summary>The same over a million steps, which 32 neighbouring starts share so as to fill the lanes.</summary>
    public static double[] OverAMillionSteps(Model model, string measures)
    {
        const int Starts = 32, Transient = 500;
        double start = model.ValueOf("x");
        var settings = new MeasureSettings(measures) { Steps = Transient + (1_000_000 / Starts), Transient = Transient };
        MeasureChart chart = Cpu.Measure(model, new Plane(new Axis("x", start, start + 1e-3, Starts)), settings);
        return [.. chart.Names.Select((_, measure) => Enumerable.Range(0, Starts).Average(cell => chart.ValueAt(cell, 0, measure)))];
    }

    /// <summary>Asserts that each measure is within four of its standard errors of its true value, and that those are small.</summary>
    public static Measurement Agrees(Model model, int steps, int replicates, params (string Measure, double Value)[] expected)
    {
        Measurement found = Cpu.MeasureOrbit(
            model, new MeasureSettings(
                [.. expected.Select(pair => pair.Measure)])
            { Steps = steps, Noise = new() { Replicates = replicates } });
        Assert.All(expected, pair =>
        {
            Assert.InRange(found.Errors[pair.Measure], double.Epsilon, 0.1 * (pair.Value == 0 ? 0.1 : Math.Abs(pair.Value)));
            Assert.Equal(pair.Value, found.Values[pair.Measure], 4 * found.Errors[pair.Measure]);
        });
        return found;
    }

    public static Plane At(string name, double value) => new(new Axis(name, value - 1e-12, value + 1e-12, 1));
}
