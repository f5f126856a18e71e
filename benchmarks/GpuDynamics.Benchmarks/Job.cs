namespace GpuDynamics.Benchmarks;

/// <summary>A mode map, with the C program that computes the same plane and the labels that are right on it.</summary>
internal sealed record Job(string Name, Model Model, Axis X, Axis Y, Baseline Expert, string? Reference)
{
    public static Job Harvest { get; } = OfCatalog("fox-rodent-harvest", new("w", 0, 4, 4096), new("r1", 0, 30, 4096), Baseline.Expert, "harvest-w-r1");

    public static Job Ricker { get; } = OfCatalog("ricker-periodic", new("alpha", 0, 17, 4096), new("rho", 0, 6.2, 4096), Baseline.ExpertFor("RICKER"), "ricker-alpha-rho");

    public static Job Henon { get; } = OfCatalog("henon", new("a", 0, 1.6, 4096), new("b", -0.5, 0.5, 4096), Baseline.ExpertFor("HENON"), "henon-a-b");

    public int Size => X.Size;

    /// <summary>Ricker populations on a ring, a share d of which moves to the neighbours in each step. Its expert has 16 of them.</summary>
    public static Job Ring(int patches)
    {
        var model = Model.Parse($"""
            size N = {patches}
            state x[i] = 0.5 + 0.03*i for i in 0..N-1
            param r = 2, d = 0.1
            let grown(u) = u*exp(r*(1 - u))
            x[i]' = (1 - d)*grown(x[i]) + d/2*(grown(x[i+1]) + grown(x[i-1])) for i in 0..N-1
            """);
        return new Job($"ring-{patches}", model, new("r", 1.5, 3, 1024), new("d", 0, 0.4, 1024), Baseline.ExpertFor("RING"), null);
    }

    /// <summary>The arguments that compute this plane at a size.</summary>
    public string Arguments(Bench bench, int size)
    {
        File.WriteAllText(bench.PathOf(Name + ".model"), Model.Text);
        return $"{Name}.model -x {X.Name}={X.Low}:{X.High} -y {Y.Name}={Y.Low}:{Y.High} --size {size}";
    }

    /// <summary>The command for the map and its PNG file, on the CPU, at the default settings.</summary>
    public string Modes(Bench bench, int size) => $"modes {Arguments(bench, size)} --device cpu";

    private static Job OfCatalog(string name, Axis x, Axis y, Baseline expert, string reference) => new(name, Model.FromCatalog(name), x, y, expert, reference);
}
