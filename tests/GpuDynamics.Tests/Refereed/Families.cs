using GpuDynamics.Referee;
using static System.Math;

namespace GpuDynamics.Tests.Refereed;

/// <summary>The maps on which the product is scored against the referee.</summary>
internal static class Families
{
    public static Family Named(string name) => name switch
    {
        "lozi" => new(
            Model.Parse("state x = 0.1, y = 0.1; param a = 1, b = 0; x' = 1 - a*abs(x) + y; y' = b*x"),
            new("a", 0.2, 1.9),
            new("b", -0.6, 0.6),
            (a, b) => new(Plain(0.1, 0.1), (s, _) => [1 - (a * Abs(s[0])) + s[1], b * s[0]])),

        "border-collision" => new(
            Model.Parse("state x = 0.1; param a = 0.5, b = -2; x' = 1 + if(x < 0, a*x, b*x)"),
            new("a", 0.05, 0.95),
            new("b", -20, -0.2),
            (a, b) => new(Plain(0.1), (x, _) => [1 + (x[0] < 0 ? a * x[0] : b * x[0])])),

        "threshold-harvest" => new(
            Model.Parse("state x = 0.3; param r = 2, h = 2; x' = min(x*exp(r*(1 - x)), h)"),
            new("r", 1.5, 4),
            new("h", 0.5, 4),
            (r, h) => new(Plain(0.3), (x, _) => [Min(x[0] * Exp(r * (1 - x[0])), h)])),

        "circle" => new(
            CaseModels.Load("circle"),
            new("w", 0, 1),
            new("eps", 0, 2),
            (w, eps) => new([State.Angle(0, 1)], (x, _) => [w + x[0] + (eps / Tau * Sin(Tau * x[0]))])),

        "seasonal-ricker" => new(
            Model.Parse("state x = 0.5; param r = 2, eps = 0; forcing 4; x' = x*exp(r*(1 + eps*cos(2*pi*n/4)) - x)"),
            new("r", 0.5, 3.2),
            new("eps", 0, 0.8),
            (r, eps) => new([State.Logarithm(0.5)], (u, n) => [u[0] + (r * (1 + (eps * Cos(Tau * n / 4)))) - Exp(u[0])])
            {
                Forcing = 4,
            }),

        "chialvo" => new(
            Model.Parse("state x = 1, y = 1; param b = 0.2, k = 0.03; x' = x^2*exp(y - x) + k; y' = 0.89*y - b*x + 0.28"),
            new("b", 0.1, 0.7),
            new("k", 0, 0.15),
            (b, k) => new(Plain(1, 1), (s, _) => [(s[0] * s[0] * Exp(s[1] - s[0])) + k, (0.89 * s[1]) - (b * s[0]) + 0.28])),

        "nagumo-sato" => new(
            Model.Parse("state y = 0.1; param k = 0.5, a = 0.5; y' = k*y + a - (y >= 0)"),
            new("k", 0.1, 0.95),
            new("a", 0, 1),
            (k, a) => new(Plain(0.1), (y, _) => [(k * y[0]) + a - (y[0] >= 0 ? 1 : 0)])),

        "two-ages" => new(
            Model.Parse("""
                state x = 1, y = 1; param f = 10, p = 0.5
                x' = f*(x + y)*exp(-0.1*(x + y)); y' = p*x
                group all = x, y
                """),
            new("f", 0, 30),
            new("p", 0.05, 1),
            (f, p) => new(Plain(1, 1), (s, _) => [f * (s[0] + s[1]) * Exp(-0.1 * (s[0] + s[1])), p * s[0]]) { Group = [0, 1] }),

        "flour-beetle" => new(
            Model.Parse("""
                state L = 2.5, P = 0.05, A = 1; param cpa = 1, mu = 0.5
                L' = 6.598*A*exp(-1.209*L - 1.155*A); P' = 0.7945*L; A' = P*exp(-cpa*A) + (1 - mu)*A
                """),
            new("cpa", 0, 60),
            new("mu", 0.05, 1),
            (cpa, mu) => new(Plain(2.5, 0.05, 1), (s, _) =>
                [6.598 * s[2] * Exp((-1.209 * s[0]) - (1.155 * s[2])), 0.7945 * s[0], (s[1] * Exp(-cpa * s[2])) + ((1 - mu) * s[2])])),

        "deep-ricker" => new(Model.FromCatalog("ricker"), new("r", 7, 12), new("x", 0.3, 0.9), Ricker),

        "deeper-ricker" => new(Model.FromCatalog("ricker"), new("r", 12, 15), new("x", 0.3, 0.9), Ricker) { Steps = 1_000_000 },

        "deep-crash" => new(CaseModels.Load("deep-crash"), new("a", 1, 10), new("k", 1, 6), DeepCrash),

        _ => throw new ArgumentException($"There is no family '{name}'.", nameof(name)),
    };

    public static PlainMap Ricker(double r, double x) => new([State.Logarithm(x)], (u, _) => [u[0] + (r * (1 - Exp(u[0])))]);

    public static PlainMap DeepCrash(double a, double k) => new([State.Logarithm(2.6), State.Logarithm(2.7)], (u, _) =>
    {
        double x = Exp(u[0]), y = Exp(u[1]), attack = 3.2 * 0.8 / (1 + (0.2 * 0.8 * x) + (1.8 * y));
        return [u[0] + (a * (1 - (x / k))) - (attack * y), u[1] + (0.9 * attack * x) - 2.9];
    });

    private static State[] Plain(params double[] starts) => Array.ConvertAll(starts, State.Plain);
}
