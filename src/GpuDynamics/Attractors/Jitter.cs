namespace GpuDynamics.Attractors;

/// <summary>Irregular numbers that are the same in every run, on every runtime: Knuth's 64-bit linear congruential sequence.</summary>
internal sealed class Jitter
{
    private ulong state = 1;

    /// <summary>The next number, from 0 up to 1.</summary>
    public double Next()
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return Math.ScaleB(state >> 11, -53);
    }
}
