using System.Globalization;
using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Modes;

/// <summary>Orbits from Zhdanova et al. (2018), Neverova et al. (2019) and Shlufman et al. (2018), checked with NumPy and SciPy.</summary>
public class PublishedOrbitTests
{
    [Theory]
    [InlineData("fox-rodent", "r1=15 r2=8 beta1=1.875", "2")]
    [InlineData("fox-rodent", "w=2.7 r1=8 beta1=1.66 xstar=0.25", "Q")]
    [InlineData("fox-rodent", "w=2.7 r1=18 beta1=3.75 xstar=1.1", "4")]
    [InlineData("fox-rodent", "w=2.7 r1=18 beta1=3.75 xstar=1.2", "2")]
    [InlineData("fox-rodent", "w=2.7 r1=18 beta1=3.75 xstar=4", "4/0")]
    [InlineData("rodent", "r1=18 beta1=3.75", "4")]
    [InlineData("ricker-periodic", "alpha=8.5 rho=0.1", "2")]
    [InlineData("ricker-periodic", "alpha=8.5 rho=3", "4")]
    [InlineData("henon", "a=0.3665", "1")]
    [InlineData("henon", "a=0.5", "2")]
    [InlineData("henon", "a=1.4", "C")]
    [InlineData("henon", "a=2", "D")]
    [InlineData("ikeda", "u=0.9", "C")]
    [InlineData("delayed-logistic", "r=1.99", "1")]
    [InlineData("delayed-logistic", "r=2.01", "Q")]
    public void An_orbit_has_its_published_mode(string name, string settings, string label)
    {
        Model model = settings.Split(' ').Select(setting => setting.Split('='))
            .Aggregate(Model.FromCatalog(name), (changed, setting) => changed.With(setting[0], double.Parse(setting[1], CultureInfo.InvariantCulture)));
        Assert.Equal(label, Settled.Of(model).Label.ToString());
    }

    [Fact]
    public void The_community_settles_on_its_published_fixed_point()
    {
        SettledOrbit orbit = Settled.Of(Model.FromCatalog("fox-rodent"));
        Assert.Equal(new ModeLabel(Mode.Cycle, 1, 0), orbit.Label);
        Assert.Equal([1.579234, 0.149988, 0.452872, 0.369819], orbit.Point, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(Math.Log(0.597053), orbit.Lyapunov, 2e-4);
    }

    [Fact]
    public void The_forced_Ricker_map_has_no_odd_period_but_at_zero() =>
        Assert.All(
            Settled.Over(Model.FromCatalog("ricker-periodic"), new Plane(new Axis("alpha", 0, 25, 64), new Axis("rho", 0, 0.01, 16))).Where(orbit => orbit.Period % 2 == 1),
            orbit => Assert.Equal((1, 0.0), (orbit.Period, orbit.Point[0])));
}
