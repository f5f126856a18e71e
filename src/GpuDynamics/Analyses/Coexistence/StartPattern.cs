namespace GpuDynamics.Analyses.Coexistence;

/// <summary>Where the starts of a cell lie in the unit cube. Every cell uses the same.</summary>
internal static class StartPattern
{
    /// <summary>With more, neighbouring α differ by under 1%, so that the first starts would all be smooth ramps along a ring of patches.</summary>
    private const int MostGolden = 64;

    /// <summary>The fractional parts of its multiples spread more evenly than those of any other number.</summary>
    private const double GoldenSection = 0.6180339887498949;

    /// <summary>The ranges that were given; or else those that the model has for the states that are neither set nor an axis.</summary>
    /// <exception cref="InputException">A range cannot be used, or there is none.</exception>
    public static (string Name, string Low, string High)[] Ranges(Model model, IReadOnlyList<string> starts, IEnumerable<Axis> axes)
    {
        string[] free = [.. model.States.Except(axes.Select(axis => model.DeclaredName(axis.Name))).Where(state => !model.IsSet(state))];
        (string Name, string Low, string High)[] ranges =
            [.. (starts.Count > 0 ? starts : model.WithRanges(free)).Select(model.ParseStarts)];
        return ranges.Length > 0 ? ranges : throw new InputException(
            $"No free state has a range in the model. Give the initial values to sample, such as {free.FirstOrDefault() ?? "x"}=0:1.");
    }

    /// <summary>For each dimension, the coordinate of the first so many starts of the <see cref="Sequence"/>.</summary>
    public static double[][] Of(int dimensions, int samples) =>
        [.. Sequence(dimensions, samples).Select(coordinate => Enumerable.Range(0, samples).Select(k => coordinate(k)).ToArray())];

    /// <summary>
    /// For each dimension, the coordinate of start k, from 0. One dimension is cut into <paramref name="samples"/> equal parts,
    /// sampled at their centres, and by later starts elsewhere.
    /// Several are filled by the Kronecker sequence ½ + kα mod 1 with αⱼ = φ⁻ʲ, where φ^(d+1) = φ + 1: the golden
    /// ratio's sequence in d dimensions. Unlike a grid it has no point on a diagonal, where orbits often cannot leave.
    /// In very many dimensions the α are the square roots of the primes.
    /// </summary>
    public static Func<long, double>[] Sequence(int dimensions, int samples)
    {
        if (dimensions == 1)
        {
            return [k => ((k % samples) + ((0.5 + (k / samples * GoldenSection)) % 1)) / samples];
        }

        if (dimensions > MostGolden)
        {
            IEnumerable<int> primes = Enumerable.Range(2, int.MaxValue - 2)
                .Where(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0));
            return [.. primes.Take(dimensions).Select(Func<long, double> (prime) => k => Fraction(0.5 + ((k + 1) * Math.Sqrt(prime))))];
        }

        // Bisection with products alone gives the same bits on every platform.
        double low = 1;
        for (double width = 0.5; low + width > low; width /= 2)
        {
            low += Power(low + width, dimensions + 1) < low + width + 1 ? width : 0;
        }

        IEnumerable<double> powers = Enumerable.Range(1, dimensions).Select(j => Power(low, j));
        return [.. powers.Select(Func<long, double> (power) => k => Fraction(0.5 + ((k + 1) / power)))];
    }

    private static double Fraction(double value) => value - Math.Floor(value);

    private static double Power(double value, int exponent) => Enumerable.Repeat(value, exponent).Aggregate((product, factor) => product * factor);
}
