namespace GpuDynamics.Analyses.Coexistence;

/// <summary>Where the starts of a cell lie in the unit cube. Every cell uses the same.</summary>
internal static class StartPattern
{
    /// <summary>With more, neighbouring α differ by under 1%, so that the first starts would all be smooth ramps along a ring of patches.</summary>
    private const int MostGolden = 64;

    /// <summary>
    /// For each dimension, the coordinate of every start. One dimension is cut into equal parts, sampled at their centres.
    /// Several are filled by the Kronecker sequence ½ + kα mod 1 with αⱼ = φ⁻ʲ, where φ^(d+1) = φ + 1: the golden
    /// ratio's sequence in d dimensions. Unlike a grid it has no point on a diagonal, where orbits often cannot leave.
    /// In very many dimensions the α are the square roots of the primes.
    /// </summary>
    public static double[][] Of(int dimensions, int samples)
    {
        if (dimensions == 1)
        {
            return [[.. Enumerable.Range(0, samples).Select(k => (k + 0.5) / samples)]];
        }

        if (dimensions > MostGolden)
        {
            IEnumerable<int> primes = Enumerable.Range(2, int.MaxValue - 2).Where(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0));
            return [.. primes.Take(dimensions).Select(prime => Enumerable.Range(1, samples).Select(k => (0.5 + (k * Math.Sqrt(prime))) % 1).ToArray())];
        }

        // Bisection with products alone gives the same bits on every platform.
        double low = 1;
        for (double width = 0.5; low + width > low; width /= 2)
        {
            low += Power(low + width, dimensions + 1) < low + width + 1 ? width : 0;
        }

        return [.. Enumerable.Range(1, dimensions).Select(j => Enumerable.Range(1, samples).Select(k => (0.5 + (k / Power(low, j))) % 1).ToArray())];
    }

    private static double Power(double value, int exponent) => Enumerable.Repeat(value, exponent).Aggregate((product, factor) => product * factor);
}
