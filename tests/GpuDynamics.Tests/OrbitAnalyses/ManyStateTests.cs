using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.OrbitAnalyses;

/// <summary>
/// On a ring whose patches move in step, the wave number k has the exponent of one patch plus ln|1 − d + d·cos(2πk/N)|.
/// The logistic map at r = 4 has ln 2.
/// </summary>
public class ManyStateTests
{
    private const double Lowest = LyapunovBatch.LowestExponent;

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.49)]
    [InlineData(0.5)]
    public void A_chaotic_ring_has_the_exponents_of_its_waves(double d)
    {
        AssertClose(Waves(Math.Log(2), 22, d), Spectrum(Ring(22, 4, d)), 3e-3);
    }

    [Fact]
    public void Units_do_not_matter_and_a_dying_state_keeps_its_rate()
    {
        string more = "\nstate total = 0, dying = 1, tiny = 0\ntotal' = 0.9*total + 1e25*x[1]\ndying' = 0.3*dying\ntiny' = 1e-25*(1 + x[2])";

        AssertClose([.. Waves(Math.Log(2), 7, 0.1), Math.Log(0.9), Math.Log(0.3), Lowest], Spectrum(Ring(7, 4, 0.1) + more, escape: 1e30), 3e-3);
    }

    [Theory]
    [InlineData("state z = 0\nz' = sqrt(z)")]
    [InlineData("state z = 1\nforcing 200\nz' = z*exp(if(n < 100, -1, 1))")]
    public void Infinite_slopes_and_comebacks_are_left_to_wide_numbers(string more) => Assert.Null(Spectrum($"{Ring(7, 4, 0.1)}\n{more}"));

    [Fact]
    public void An_orbit_that_fails_has_none() => Assert.All(Spectrum($"{Ring(7, 4, 0.1)}\nstate z = 1\nz' = 1.01*z")!, exponent => Assert.Equal(double.NaN, exponent));

    [Theory]
    [InlineData(4, 3e-3)]
    [InlineData(3.2, 1e-9)]
    public void An_orbit_reports_them_in_chaos_and_on_a_cycle(double r, double tolerance)
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu" });

        OrbitOutcome outcome = engine.Orbit(Model.Parse(Ring(9, r, 0.05))).Outcome;

        // The 2-cycle of the logistic map has the multiplier 4 + 2r − r².
        AssertClose(Waves(r == 4 ? Math.Log(2) : Math.Log(4 + (2 * r) - (r * r)) / 2, 9, 0.05), [.. outcome.Exponents], tolerance);
    }

    private static string Ring(int patches, double r, double d) => FormattableString.Invariant(
        $"size N = {patches}\nparam r = {r}, d = {d}\nstate x[i] = 0.3 for i in 1..N\nlet f(u) = r*u*(1 - u)\n")
        + "x[i]' = f(x[i]) + d/2*(f(x[i-1]) + f(x[i+1]) - 2*f(x[i])) for i in 1..N";

    private static IEnumerable<double> Waves(double ofPatch, int patches, double d) => Enumerable.Range(0, patches)
        .Select(k => Math.Max(Lowest, ofPatch + Math.Log(Math.Abs(1 - d + (d * double.CosPi(2.0 * k / patches))))));

    private static double[]? Spectrum(string text, double? escape = null)
    {
        var model = CompiledModel.Of(Model.Parse(text).Bind([]));
        return HostSpectrum.Of(model.Host, model.Follow([], escape), 200, 5000, CancellationToken.None);
    }

    private static void AssertClose(IEnumerable<double> expected, double[]? actual, double tolerance) =>
        Assert.Equal(expected.OrderDescending(), actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
