using System.Globalization;

namespace GpuDynamics.Tests;

/// <summary>Seeded trials. Their usual number is small; GPUDYN_SEEDS=FIRST:END runs those from FIRST to below END instead.</summary>
internal static class Seeds
{
    public static void Try(int usual, Action<Random> trial)
    {
        int[] range = Environment.GetEnvironmentVariable("GPUDYN_SEEDS")?.Split(':').Select(end => int.Parse(end, CultureInfo.InvariantCulture)).ToArray() ?? [0, usual];
        for (int seed = range[0]; seed < range[1]; seed++)
        {
            if (Record.Exception(() => trial(new Random(seed))) is { } error)
            {
                Assert.Fail($"With GPUDYN_SEEDS={seed}:{seed + 1}: {error}");
            }
        }
    }
}
