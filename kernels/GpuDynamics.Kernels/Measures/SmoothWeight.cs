namespace GpuDynamics.Kernels;

/// <summary>
/// The weight exp(−1/(t(1 − t))) along a window, under which a mean over a cycle or a smooth torus converges faster than any power
/// of the window's length (Das, Saiki, Sander and Yorke 2017).
/// </summary>
internal static class SmoothWeight
{
    /// <summary>The integral of the weight from 0 to 1.</summary>
    private const double Area = 0.007029858406609656;

    /// <summary>Near the ends the weight stays at e⁻⁶⁰, which adds nothing and is a normal number in either precision.</summary>
    private const double LowestArch = 1.0 / 60;

    /// <summary>The weight of sample <paramref name="index"/> among <paramref name="samples"/>. Over many samples its mean is 1.</summary>
    public static Lane Of(Lane index, Lane samples)
    {
        Lane t = (index + 0.5) / samples;
        return LaneMath.Exp(-1 / Lane.Max(t * (1 - t), LowestArch)) * (1 / Area);
    }
}
