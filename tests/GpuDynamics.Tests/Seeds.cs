using System.Globalization;

namespace GpuDynamics.Tests;

/// <summary>Seeded trials. Their usual number is small; GPUDYN_SEEDS=FIRST:END runs those from FIRST to below END instead.</summary>
internal static class Seeds
{
    private const int MostFailuresShown = 20;

    public static void Try(int usual, Action<Random> trial)
    {
        int[] range = Environment.GetEnvironmentVariable("GPUDYN_SEEDS")?.Split(':').Select(end => int.Parse(end, CultureInfo.InvariantCulture)).ToArray() ?? [0, usual];
        string[] failures =
        [
            .. Enumerable.Range(range[0], range[1] - range[0])
                .Select(seed => Record.Exception(() => trial(new Random(seed))) is { } error ? $"With GPUDYN_SEEDS={seed}:{seed + 1}: {error}" : null)
                .OfType<string>().Take(MostFailuresShown),
        ];
        Assert.True(failures.Length == 0, string.Join("\n\n", failures));
    }
}
