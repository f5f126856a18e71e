namespace GpuDynamics.Tests.Models;

public class CatalogTests
{
    [Fact]
    public void The_catalog_lists_its_models_in_order() => Assert.Equal(
        [
            "age-classes", "delayed-logistic", "delayed-ricker", "fox", "fox-rodent", "fox-rodent-clamped", "fox-rodent-harvest", "fox-rodent-unscaled", "grebogi",
            "henon", "ikeda", "logistic", "newton-cubic", "ricker", "ricker-periodic", "ricker-ring", "rodent",
        ],
        Model.Catalog);

    [Fact]
    public void Every_model_has_a_description_a_citation_and_starts_within_its_ranges()
    {
        foreach (Model model in Model.Catalog.Select(Model.FromCatalog))
        {
            Assert.NotEmpty(model.Description);
            Assert.Matches(@"# .*\(\d{4}\)", model.Text);
            Assert.All(model.States, state => Assert.NotNull(model.RangeOf(state)));
            foreach (string name in model.States.Concat(model.Parameters))
            {
                (double low, double high) = model.RangeOf(name) ?? (double.MinValue, double.MaxValue);
                Assert.InRange(model.ValueOf(name), low, high);
            }
        }
    }

    [Theory]
    [InlineData("fox-rodent")]
    [InlineData("fox-rodent-clamped")]
    public void The_community_settles_on_its_known_fixed_point(string name) =>
        AssertClose([1.579234, 0.149988, 0.452872, 0.369819], Stepping.After(Model.FromCatalog(name), 500), 1e-6);

    [Fact]
    public void Each_species_alone_settles_on_the_fixed_point_of_the_paper()
    {
        double level = Math.Log(((7.5 * 0.9) + (4.8 * 0.15)) / 0.9) / ((1.56 * 0.9) + 0.15);
        AssertClose([0.9 * level, 0.15 * level], Stepping.After(Model.FromCatalog("rodent"), 2000), 1e-9);
        AssertClose([1.33 / 2, 1.33 / 4], Stepping.After(Model.FromCatalog("fox"), 2000), 1e-9);
    }

    [Fact]
    public void The_substitution_turns_unscaled_orbits_into_scaled_ones()
    {
        double[] animals = Stepping.After(Model.FromCatalog("fox-rodent-unscaled").With("h1", 0.1).With("h2", 0.05), 20);
        double[] scaled = Stepping.After(Model.FromCatalog("fox-rodent-harvest").With("h1", 0.1).With("h2", 0.05), 20);
        AssertClose(scaled, [0.5 * 0.001 * animals[0], 0.001 * animals[1], animals[2] / 100, animals[3] / 100], 1e-10);
    }

    [Fact]
    public void Clamped_survival_stops_at_zero() =>
        AssertClose([0.48 * Math.Exp(-0.1), 0.01, 2 / 11.0, 0.33], Stepping.After(Model.FromCatalog("fox-rodent-clamped").With("y1", 2).With("y2", 1), 1), 1e-14);

    [Fact]
    public void The_classic_maps_take_the_steps_of_their_formulas()
    {
        var z = new System.Numerics.Complex(0.5, 0.5);
        z -= ((z * z * z) - 1) / (3 * z * z);
        var ray = 1 + (0.9 * new System.Numerics.Complex(0.1, 0.1) * System.Numerics.Complex.FromPolarCoordinates(1, 0.4 - (6 / 1.02)));
        double first = 9.5 / Math.E;

        AssertClose([z.Real, z.Imaginary], Stepping.After(Model.FromCatalog("newton-cubic"), 1), 1e-14);
        AssertClose([ray.Real, ray.Imaginary], Stepping.After(Model.FromCatalog("ikeda"), 1), 1e-14);
        AssertClose([1.086, 0.03], Stepping.After(Model.FromCatalog("henon"), 1), 1e-14);
        AssertClose([0.351], Stepping.After(Model.FromCatalog("logistic"), 1), 1e-14);
        AssertClose([0.189, 0.1], Stepping.After(Model.FromCatalog("delayed-logistic"), 1), 1e-14);
        AssertClose([0.1 * Math.Exp(2.52)], Stepping.After(Model.FromCatalog("ricker"), 1), 1e-14);
        AssertClose([first * 7.5 * Math.Exp(-first)], Stepping.After(Model.FromCatalog("ricker-periodic"), 2), 1e-14);
        AssertClose(
            [1 + (1.32 * Math.Sin(2)) - (0.9 * Math.Sin(4)) - (0.1 * Math.Sin(1)), -0.3 * Math.Cos(1)], Stepping.After(Model.FromCatalog("grebogi"), 1), 1e-14);
    }

    private static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
