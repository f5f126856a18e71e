using static System.Math;

namespace GpuDynamics.Referee;

/// <summary>The planes of tests/GpuDynamics.Tests/Reference, by the names of their files.</summary>
public static class ReferenceMaps
{
    /// <summary>The cells along each side, and the longest period that the files name.</summary>
    public const int Size = 64, LongestPeriod = 64;

    public static IReadOnlyDictionary<string, PlainPlane> Planes { get; } = new Dictionary<string, PlainPlane>
    {
        ["harvest-w-r1"] = new(new("w", 0, 4), new("r1", 0, 30), FoxesAndRodents),
        ["ricker-alpha-rho"] = new(new("alpha", 0, 17), new("rho", 0, 6.2), PeriodicRicker),
        ["henon-a-b"] = new(new("a", 0, 1.6), new("b", -0.5, 0.5), Henon),
    };

    /// <summary>A ruling as the files have it.</summary>
    public static string Entry(Ruling ruling) => ruling.Period > LongestPeriod ? "?" : ruling.Label;

    private static PlainMap FoxesAndRodents(double w, double r1)
    {
        const double R2 = 10, Rho = 1.56, V = 0.15, Alpha = 0.45, HalfSaturation = 0.15, C = 0.33;
        double Eaten(double[] s) => Alpha * s[3] / (HalfSaturation + s[0]);
        double Born(double[] s) => w * s[0] / (HalfSaturation + s[0]) * s[3];
        return new([State.Plain(0.015), State.Plain(0.1), State.Plain(0.1), State.Plain(0.1)], (s, _) =>
        {
            double left = s[0] * (1 - Eaten(s));
            return [((r1 * left) + (R2 * s[1])) * Exp((-Rho * left) - s[1]), left + (V * s[1]), Born(s), (s[2] * (1 - s[2])) + (C * s[3])];
        })
        {
            Requires = s => Eaten(s) < 1 && Born(s) < 1,
            Group = [2, 3],
        };
    }

    private static PlainMap PeriodicRicker(double alpha, double rho) =>
        new([State.Plain(1)], (x, n) => [x[0] * (n == 0 ? alpha + rho : alpha - rho) * Exp(-x[0])])
        {
            Forcing = 2,
            Requires = _ => Abs(rho) < alpha,
        };

    private static PlainMap Henon(double a, double b) =>
        new([State.Plain(0.1), State.Plain(0.1)], (s, _) => [1 - (a * s[0] * s[0]) + s[1], b * s[0]]);
}
