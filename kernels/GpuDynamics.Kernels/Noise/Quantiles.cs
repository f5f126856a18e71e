using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Turns a <see cref="Draws.Tail"/> into a value of a distribution, by inversion and without a branch. The value then rises with the
/// distribution's mean, so neighbouring cells that share a draw get neighbouring values.
/// </summary>
internal static class Quantiles
{
    /// <summary>Poisson values below this come from the sum of their probabilities, and the others from an expansion.</summary>
    private const int Summed = 32;

    /// <summary>At this mean a value below <see cref="Summed"/> has a chance of 10⁻³⁵, which no draw reaches.</summary>
    private const double LargestSummedMean = 160;

    /// <summary>
    /// The interval of s on which the expansion is fitted. It holds every value from <see cref="Summed"/> on within 8.2 deviations.
    /// </summary>
    private const double LeastSpread = -0.9, GreatestSpread = 3.8;

    /// <summary>
    /// With v = √(−ln q) − √(ln 2), the normal quantile of a tail q ≥ 2⁻¹⁰⁶ is v times the quotient of these two, to within 4e-13
    /// (3e-7 in single). They are a linearised least-squares fit at 60 Chebyshev nodes in ln √(−ln q).
    /// </summary>
    private static readonly Polynomial NormalAbove = new(
        [
            0.0002732509014513751, 0.010339471123106406, 0.12594744099655242, 0.7813930044492032, 2.85306061849993,
            5.775120733712774, 5.688368622454093, 2.0869049284444157,
        ],
        [0.11282406, 1.1630832, 3.0074916, 2.0868914]);

    private static readonly Polynomial NormalBelow = new(
        [
            0.00019321038043656122, 0.007151607773202817, 0.08365849060288931, 0.4974842708441532, 1.734042201712183,
            3.2655292167190644, 2.957737422225578, 1,
        ],
        [0.07975143, 0.75786728, 1.673037, 1]);

    /// <summary>(r − 1 − s)/s², where r solves s = ±√(2(1 − r + r ln r)).</summary>
    private static readonly Polynomial PoissonSkew = InBothPrecisions(
        -1.1199279265527905e-10, 3.109936632406561e-09, -3.843784500466645e-08, 2.7831233182375775e-07, -1.307730288316515e-06,
        4.180489706577606e-06, -9.338766835028503e-06, 1.5191332310693148e-05, -2.070052660470157e-05, 3.197291141185672e-05,
        -6.242273574165419e-05, 0.0001276300537755278, -0.00025982323881358106, 0.0005589071707345289, -0.0013307135538198575,
        0.003703618736556932, -0.013888903682010307, 0.16666666871230484);

    /// <summary>ln(s√r/(r − 1))/ln r.</summary>
    private static readonly Polynomial PoissonShift = InBothPrecisions(
        -4.237264805042756e-09, 1.0508657277639992e-07, -1.14379973619239e-06, 7.168389928978553e-06, -2.854089324693102e-05,
        7.539415689347356e-05, -0.00013613549879467146, 0.00018244397851754527, -0.00023930497413744914, 0.00041792085550582683,
        -0.0008365002967104322, 0.001667066339065923, -0.00352944544797902, 0.00864057654172504, -0.0277772206533846,
        0.33333335797867003);

    /// <summary>
    /// The limit of the exact root less the terms above, times the root, by Richardson's rule from the means 200 and 400.
    /// </summary>
    private static readonly Polynomial PoissonRest = InBothPrecisions(
        -1.1628732608687351e-05, 0.00012702826429689497, -0.0005555176994113715, 0.001403671256586697, -0.0025563370368696754,
        -0.01977251071404419);

    /// <summary>Between 0 and 1, and never either.</summary>
    public static Lane Uniform(Lane tail) => Select(tail < 0, -tail, Min(1 - tail, 1 - (tail.Format.Epsilon / 2)));

    public static Lane Normal(Lane tail)
    {
        Lane v = Sqrt(-LaneMath.Log(Abs(tail))) - Math.Sqrt(0.6931471805599453);
        return CopySign(v * NormalAbove.At(v) / NormalBelow.At(v), tail);
    }

    /// <summary>
    /// A large value is the whole part of the x at which the incomplete gamma function Q(x, mean) equals the draw. Temme's uniform
    /// expansion in s = normal quantile/√mean gives x to about 2e-6 (the method of Giles 2016, with one more term in place of its check).
    /// </summary>
    public static Lane Poisson(Lane mean, Lane tail)
    {
        Lane normal = Normal(tail), root = Sqrt(mean), s = LaneMath.Clamp(normal / root, LeastSpread, GreatestSpread);
        Lane excess = Fma(normal, Fma(normal, PoissonSkew.At(s), root), PoissonShift.At(s));
        Lane large = Floor(mean + (excess + (PoissonRest.At(s) / (mean + excess))));
        Lane small = SummedPoisson(Min(LargestSummedMean, mean), Uniform(tail));
        return Select(mean >= 0, Select(small < Summed, small, Max(Summed, large)), double.NaN);
    }

    /// <summary>The least value whose distribution function reaches <paramref name="chance"/>, or else <see cref="Summed"/>.</summary>
    private static Lane SummedPoisson(Lane mean, Lane chance)
    {
        // Half of e^−mean goes to each side, which keeps both in range. The sum may fall short of 1 by a rounding for each term.
        Lane power = LaneMath.Exp(mean * -0.5), sum = power, value = 0, ratio = mean * (1.0 / Summed);
        Lane target = chance * (1 - (Summed * chance.Format.Epsilon)) / power;
        double coefficient = 1;
        for (int k = 1; k <= Summed; k++)
        {
            value = Select(sum < target, k, value);
            (power, coefficient) = (power * ratio, coefficient * Summed / k);
            sum = Fma(power, coefficient, sum);
        }

        return value;
    }

    private static Polynomial InBothPrecisions(params double[] coefficients) => new(coefficients, coefficients);
}
