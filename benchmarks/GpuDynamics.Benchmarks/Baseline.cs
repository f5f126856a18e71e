namespace GpuDynamics.Benchmarks;

/// <summary>A build of one of the C programs in benchmarks/.</summary>
internal sealed record Baseline(string Source, string Flags)
{
    private const string Simd = "-Ofast -march=native -mprefer-vector-width=512 -fopenmp";

    /// <summary>Scalar, with the full budget in every cell: the method of the papers.</summary>
    public static Baseline Plain { get; } = new("baseline.c", "-O3 -march=native -fopenmp -DSIDE=1 -DEARLY=0");

    /// <summary>The same in SIMD, with glibc's vector exp.</summary>
    public static Baseline Vector { get; } = new("baseline.c", $"{Simd} -DSIDE=8 -DEARLY=0");

    /// <summary>As <see cref="Vector"/>, but a block stops once all its cells have come back near where they were.</summary>
    public static Baseline Expert { get; } = new("baseline.c", $"{Simd} -DSIDE=8 -DEARLY=1");

    public static Baseline ExpertFor(string model) => new("rivals.c", $"{Simd} -D{model}");
}
