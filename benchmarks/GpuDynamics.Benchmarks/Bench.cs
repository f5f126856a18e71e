using GpuDynamics.Devices.Cpu;

namespace GpuDynamics.Benchmarks;

/// <summary>A temporary folder in which the contestants are built and timed.</summary>
internal sealed class Bench : IDisposable
{
    private const int Repetitions = 3;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gpudyn-benchmarks-");
    private readonly Dictionary<Baseline, Invocation> compiled = [];

    public Bench()
    {
        using var cpu = new CpuDevice();
        string? processor = File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal)) : null;
        Console.WriteLine($"{processor?.Split(':')[1].Trim() ?? "CPU"}: {cpu.Description}; .NET {Environment.Version}; gcc {Once(new Invocation("gcc", ["-dumpfullversion"])).Output.Trim()}");
        Console.WriteLine($"Times are of whole processes, and medians of {Repetitions} runs in which the contestants take turns.");
    }

    /// <summary>The checkout.</summary>
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>What the sides of the planes that are raced against an expert are divided by.</summary>
    public int Shrinking { get; init; } = 1;

    /// <summary>The tool as a user installs it, compiled ahead of time.</summary>
    public Invocation Tool => field ??= Prepare(new Invocation("bash", [Path.Combine(Root, "scripts", "install.sh"), "tool"]), "tool");

    /// <summary>The program as <c>dotnet run</c> builds it.</summary>
    public Invocation Built =>
        field ??= Prepare(new Invocation("dotnet", ["build", Path.Combine(Root, "src", "GpuDynamics.Cli"), "-c", "Release", "-o", "built"]), "built");

    public static void Report(string what, string value, string target = "") =>
        Console.WriteLine($"  {what,-66} {value,-34} {(target.Length > 0 ? "target " + target : "")}".TrimEnd());

    public Invocation Compile(Baseline baseline)
    {
        if (!compiled.TryGetValue(baseline, out Invocation? program))
        {
            string path = PathOf($"baseline{compiled.Count}");
            Once(new Invocation("gcc", [Path.Combine(Root, "benchmarks", baseline.Source), "-o", path]).With(baseline.Flags + " -lm"));
            compiled[baseline] = program = new Invocation(path, []);
        }

        return program;
    }

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public Timing Once(Invocation invocation) => invocation.Run(folder.FullName);

    /// <summary>The median time and the greatest memory of each contestant.</summary>
    public Timing[] Race(params Invocation[] contestants)
    {
        Timing[][] rounds = [.. Enumerable.Range(0, Repetitions).Select(_ => Array.ConvertAll(contestants, Once))];
        return [.. contestants.Select((_, i) =>
            rounds.Select(round => round[i]).OrderBy(timing => timing.Seconds).ElementAt(Repetitions / 2) with { Megabytes = rounds.Max(round => round[i].Megabytes) })];
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static string FindRoot(string? path) =>
        path is null ? throw new InvalidOperationException("The benchmarks must be run from a checkout.")
        : File.Exists(Path.Combine(path, "GpuDynamics.sln")) ? path
        : FindRoot(Path.GetDirectoryName(path));

    private Invocation Prepare(Invocation build, string output)
    {
        Once(build.Setting("MSBUILDDISABLENODEREUSE", "1"));
        return new Invocation(PathOf(Path.Combine(output, "gpudyn")), []);
    }
}
