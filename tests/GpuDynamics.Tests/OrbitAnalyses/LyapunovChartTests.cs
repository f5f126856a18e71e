using System.Numerics;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;
using GpuDynamics.Tests.Devices;
using static GpuDynamics.Tests.OrbitAnalyses.Cases;

namespace GpuDynamics.Tests.OrbitAnalyses;

public class LyapunovChartTests
{
    private static readonly LyapunovSettings Spectrum = new() { Spectrum = true };

    [Theory]
    [InlineData(Precision.Double, false)]
    [InlineData(Precision.Double, true)]
    [InlineData(Precision.Single, true)]
    public void A_focus_or_node_has_the_logarithms_of_its_multipliers(Precision precision, bool spectrum)
    {
        // The multipliers of the fixed point solve m² + p·m + q = 0, and it is stable throughout this plane.
        Model model = Model.Parse("state x = 0.3, y = 0.1\nparam p = 0, q = 0\nx' = 1 - p*x - q*y\ny' = x");
        var plane = new Plane(new Axis("p", -1.03, 1, 61), new Axis("q", 0.1, 0.9, 47));
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Precision = precision });

        LyapunovChart chart = engine.Lyapunov(model, plane, new LyapunovSettings { Spectrum = spectrum });

        var errors = new List<double>();
        foreach ((int i, int j) in Cells(plane))
        {
            double p = plane.X.Centre(i);
            Complex root = Complex.Sqrt((p * p) - (4 * plane.Y.Centre(j)));
            double[] expected = [.. new[] { root - p, -root - p }.Select(twice => Math.Log(twice.Magnitude / 2)).OrderDescending()];
            errors.AddRange(Exponents(chart, i, j).Zip(expected, (found, exact) => Math.Abs(found - exact)));
        }

        // A mean over N steps is off by up to ln κ/N, where κ is the condition of the eigenvectors. That has no bound
        // where a focus turns into a node, so the worst cell is held to the zero band, and the typical one to much less.
        Assert.All(errors, error => Assert.InRange(error, 0, 10.0 / 4000));
        Assert.InRange(errors.Order().ElementAt(errors.Count / 2), 0, 1e-4);
    }

    [Theory]
    [InlineData("henon", "a", 1.4, 0.419, -1.623)]
    [InlineData("ikeda", "u", 0.9, 0.5075, -0.7182)]
    public void The_classic_attractors_have_their_exponents(string model, string parameter, double value, double first, double second)
    {
        var plane = new Plane(At(parameter, value), At("x", 0.1));

        Near([first, second], Exponents(Cpu.Lyapunov(Named(model), plane, Spectrum with { Steps = 200_000 }), 0, 0), 0.005);
        Assert.Equal(first, Cpu.Lyapunov(Named(model), plane, new LyapunovSettings { Steps = 200_000 }).ExponentAt(0, 0), 0.005);
    }

    [Fact]
    public void Henons_exponents_sum_to_the_logarithm_of_b_wherever_the_orbit_is_bounded()
    {
        var plane = new Plane(new Axis("a", 0, 2, 40), new Axis("b", -0.5, 0.5, 20));

        LyapunovChart chart = Cpu.Lyapunov(Named("henon"), plane, Spectrum);

        (int I, int J)[] bounded = [.. Cells(plane).Where(cell => !double.IsNaN(chart.ExponentAt(cell.I, cell.J)))];
        Assert.InRange(bounded.Length, 500, 799);
        Assert.All(bounded, cell => Assert.Equal(Math.Log(Math.Abs(plane.Y.Centre(cell.J))), Exponents(chart, cell.I, cell.J).Sum(), 1e-5));
    }

    [Fact]
    public void Superstable_and_escaping_orbits_leave_their_neighbours_alone()
    {
        // r is 1.5, 2, … 4.5, and x starts at the critical point 0.5, which r = 4 sends to the repelling point 0.
        LyapunovChart chart = Cpu.Lyapunov(Named("logistic"), new Plane(new Axis("r", 1.25, 4.75, 7), At("x", 0.5)));

        double[] row = [.. Enumerable.Range(0, 7).Select(i => chart.ExponentAt(i, 0))];
        Near([-Math.Log(2), LyapunovBatch.LowestExponent, -Math.Log(2), Math.Log(4)], [row[0], row[1], row[2], row[5]], 1e-6);
        Assert.Equal(double.NaN, row[6]);
    }

    [Fact]
    public void A_dying_predator_decays_at_the_rate_of_its_linearisation()
    {
        // Near y = 0 the foxes' multipliers solve m² − c·m − w = 0.
        var plane = new Plane(new Axis("w", 0.05, 0.6, 9), At("c", 0.33));

        LyapunovChart chart = Cpu.Lyapunov(Named("fox"), plane);

        Assert.All(Cells(plane), cell => Assert.Equal(Math.Log(0.165 + Math.Sqrt((0.165 * 0.165) + plane.X.Centre(cell.I))), chart.ExponentAt(cell.I, 0), 1e-5));
    }

    [Fact]
    public void A_long_quiet_season_is_not_taken_for_a_fixed_point()
    {
        Model model = Model.Parse("state x = 0\nparam a = 0, b = 0\nforcing 4000\nx' = if(n < 3000, a, b)*x");

        LyapunovChart chart = Cpu.Lyapunov(model, new Plane(At("a", 0.5), At("b", 16)));

        Assert.Equal(Math.Log(2) / 4, chart.ExponentAt(0, 0), 1e-6);
    }

    [Fact]
    public void A_spectrum_of_many_states_is_sorted()
    {
        double[] factors = [0.3, -0.9, 0.5, 0.1, 0.7, -0.2, 0.8, 0.4, 0.6];
        string text = string.Concat(factors.Select((factor, i) =>
            FormattableString.Invariant($"state x{i} = 1\nx{i}' = 1 + {factor}*x{i}{(i > 0 ? $" + x{i - 1}" : "")}\n")));

        LyapunovChart chart = Cpu.Lyapunov(Model.Parse(text), new Plane(At("x0", 1), At("x1", 1)), Spectrum);

        Near(factors.Select(factor => Math.Log(Math.Abs(factor))).OrderDescending(), Exponents(chart, 0, 0), 1e-4);
    }

    [SkippableTheory]
    [MemberData(nameof(TestDevices.InBothPrecisions), MemberType = typeof(TestDevices))]
    public void Every_device_gives_the_same_bits_in_any_tiles(string device, Precision precision)
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", Precision = precision });
        var plane = new Plane(new Axis("a", 0, 2, device == "simulated-cuda" ? 4 : 23), new Axis("b", -0.4, 0.4, 2));
        PlaneJob job = engine.LyapunovJob(Named("henon"), plane, new LyapunovSettings { Steps = 1000, Spectrum = precision == Precision.Double });

        Assert.Equal(job.Csv(TestDevices.Reference), job.Csv(TestDevices.Get(device, precision), tileSide: 5));
    }

    [Fact]
    public void A_transient_that_leaves_no_steps_is_refused() =>
        Assert.Throws<InputException>(() => Cpu.Lyapunov(Named("henon"), new Plane(At("a", 1), At("b", 0)), new LyapunovSettings { Transient = 5000 }));

    private static IEnumerable<(int I, int J)> Cells(Plane plane) =>
        Enumerable.Range(0, (int)plane.Cells).Select(cell => (cell % plane.X.Size, cell / plane.X.Size));

    private static IEnumerable<double> Exponents(LyapunovChart chart, int i, int j) => Enumerable.Range(0, chart.ExponentCount).Select(k => chart.ExponentAt(i, j, k));
}
