namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// Looks for fixed points of any size, to learn in which units a model lives. Each start has its own powers of ten, and a
/// solution counts only if it holds in units of its own size, where no tolerance can make one up.
/// </summary>
/// <param name="source">The map.</param>
/// <param name="box">A first guess at the ranges. States whose range is given stay within it.</param>
/// <param name="inputs">The values of the map's inputs.</param>
internal sealed class FixedPointScout(SearchedMap source, StateBox box, double[] inputs)
{
    /// <summary>How many powers of ten the starts reach from the first guess: from a molecule to a mole.</summary>
    private const int Decades = 24;

    private const int MostRescalings = 4;

    /// <summary>A state that is so small beside the terms that make it may be only their error, as sin(π) is.</summary>
    private const double Rounding = 1e-10;

    private readonly double[] coefficients = [.. source.Coefficients(inputs).Select(Math.Abs).Where(double.IsNormal).Append(1)];

    /// <summary>The distinct fixed points, over one forcing period, that so many starts lead to.</summary>
    public List<double[]> Run(int starts, int seed, CancellationToken cancellationToken)
    {
        var random = new Random(seed);
        List<double[]> found = [];
        for (int index = 0; index < starts; index++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (Solve(Start(random)) is { } point && !found.Exists(other => AreAlike(point, other)))
            {
                found.Add(point);
            }
        }

        return found;
    }

    private static bool AreAlike(double[] a, double[] b) => a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-6 * Math.Abs(pair.First));

    /// <summary>The states share one unit, or each is near its first guess, or near a coefficient of the model or its inverse.</summary>
    private double[] Start(Random random)
    {
        (int kind, double common, bool signed) = (random.Next(4), Spread(Decades), random.Next(3) == 0);
        double[] state = new double[box.Ranges.Length];
        for (int i = 0; i < state.Length; i++)
        {
            double size = Spread(0.5) * kind switch
            {
                0 => common * box.Scales[i],
                1 => Spread(3) * box.Scales[i] / 10,
                _ => Math.Pow(coefficients[random.Next(coefficients.Length)], random.Next(2) == 0 ? 1 : -1) * Spread(kind - 2),
            };
            StateRange range = box.Ranges[i];
            state[i] = range.High <= 0 || (signed && range.Low < 0 && random.Next(2) == 0) ? -size : size;
            if (box.IsAngle(i) || (!box.IsChosen(i) && (state[i] < range.Low || state[i] > range.High)))
            {
                state[i] = double.Lerp(range.Low, range.High, random.NextDouble());
            }
        }

        return state;

        double Spread(double decades) => double.Exp10(decades * ((2 * random.NextDouble()) - 1));
    }

    private double[]? Solve(double[] state)
    {
        double[] units = [.. state.Select((value, i) => box.IsAngle(i) || !double.IsNormal(value) ? box.Scales[i] : Math.Abs(value))];
        for (int rescaling = 0; rescaling < MostRescalings; rescaling++)
        {
            var map = new ReturnMap(source, box with { Scales = [.. units] }, source.Host.Map.Forcing, inputs);
            if (new CycleSolver(map).Solve(map.Scaled(state)) is not { } point)
            {
                return null;
            }

            bool isResolved = true;
            state = map.StateAt(0).ToArray();
            foreach (int i in Enumerable.Range(0, state.Length).Where(i => !box.IsAngle(i)))
            {
                double size = Math.Max(Math.Abs(point[i]), Math.Abs(map.Residual[i]));
                double terms = point.Select((value, j) => j == i ? 0 : Math.Abs(map.Slope(i, j) * (box.IsAngle(j) ? 1 : value))).Sum();
                if (size <= Rounding * terms)
                {
                    state[i] = 0;
                }
                else if (size is < 1e-3 or > 1e3)
                {
                    (units[i], isResolved) = (units[i] * size, false);
                }
            }

            if (isResolved)
            {
                // Where a step is lost in rounding, as x + 1 is at 10¹⁷, every point seems fixed, with the multiplier 1.
                return map.Feasible && box.Admits(state, map.Moduli) && !map.Multipliers().Any(CycleSearch.IsOne) ? state : null;
            }
        }

        return null;
    }
}
