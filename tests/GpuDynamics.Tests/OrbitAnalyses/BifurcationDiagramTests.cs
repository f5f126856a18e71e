using static GpuDynamics.Tests.OrbitAnalyses.Cases;

namespace GpuDynamics.Tests.OrbitAnalyses;

public class BifurcationDiagramTests
{
    [Theory]
    [InlineData(Inheritance.None)]
    [InlineData(Inheritance.Up)]
    [InlineData(Inheritance.Down)]
    public void The_logistic_map_has_its_fixed_points_and_2_cycle(Inheritance inherit)
    {
        // On the way up the orbit first dies out, and later converges on a point that turns unstable.
        var axis = new Axis("r", 0.2, 3.4, 32);

        BifurcationDiagram diagram = Cpu.Bifurcation(Named("logistic"), axis, new BifurcationSettings { Inherit = inherit, Exponent = true });

        for (int cell = 0; cell < axis.Size; cell++)
        {
            double r = axis.Centre(cell), half = r < 3 ? 0 : Math.Sqrt((r - 3) * (r + 1)) / (2 * r), middle = r < 3 ? Math.Max(0, 1 - (1 / r)) : (r + 1) / (2 * r);
            IReadOnlyList<double> values = diagram.ValuesAt(cell, "x");
            Near([middle - half, middle + half], [values.Min(), values.Max()], 1e-9);
            Assert.Equal(Math.Log(r < 1 ? r : r < 3 ? Math.Abs(2 - r) : Math.Sqrt(Math.Abs(4 + (2 * r) - (r * r)))), diagram.ExponentAt(cell), 1e-6);
        }
    }

    [Fact]
    public void The_two_directions_jump_at_opposite_folds()
    {
        // The fixed points solve p = x³ − x, whose folds are at p = ±2/√27.
        Model model = Model.Parse("state x = 0\nparam p = 0\nx' = x + 0.1*(p + x - x^3)");
        var axis = new Axis("p", -1, 1, 100);

        BifurcationDiagram diagram = Cpu.Bifurcation(model, axis, new BifurcationSettings { Inherit = Inheritance.Both });

        Assert.All(Enumerable.Range(0, axis.Size), cell => Assert.Equal(
            (axis.Centre(cell) > 2 / Math.Sqrt(27), axis.Centre(cell) > -2 / Math.Sqrt(27)),
            (diagram.ValuesAt(cell, "x", 0)[0] > 0, diagram.ValuesAt(cell, "x", 1)[0] > 0)));
    }

    [Theory]
    [InlineData(5000)]
    [InlineData(1001)]
    public void Inheritance_keeps_the_phase_of_the_forcing(int steps)
    {
        // The second 2-cycle, high at even steps, ends in a fold at rho = 0.205118.
        var axis = new Axis("rho", 0, 0.4, 20);

        BifurcationDiagram diagram = Cpu.Bifurcation(Named("ricker-periodic x=3"), axis, new BifurcationSettings { Inherit = Inheritance.Up, Steps = steps });

        Assert.All(Enumerable.Range(0, axis.Size), cell => Assert.Equal(axis.Centre(cell) < 0.205118, diagram.ValuesAt(cell, "x")[0] > 2));
    }

    [Fact]
    public void Predators_that_died_out_return_past_the_transcritical_point()
    {
        var axis = new Axis("w", 0.5, 2, 15);

        BifurcationDiagram diagram = Cpu.Bifurcation(Named("fox-rodent"), axis, new BifurcationSettings { Inherit = Inheritance.Up });

        Assert.All(Enumerable.Range(0, axis.Size), cell => Assert.Equal(axis.Centre(cell) > 1.216657, diagram.ValuesAt(cell, "y2")[^1] > 1e-6));
        Assert.All(diagram.ValuesAt(14, "born - y1"), value => Assert.Equal(0, value, 1e-12));
    }

    [Theory]
    [InlineData(Inheritance.None)]
    [InlineData(Inheritance.Down)]
    public void An_orbit_that_escapes_leaves_its_cell_empty_and_the_next_starts_afresh(Inheritance inherit)
    {
        var axis = new Axis("r", 3.5, 4.5, 600);

        BifurcationDiagram diagram = Cpu.Bifurcation(Named("logistic"), axis, new BifurcationSettings { Inherit = inherit, Exponent = true });

        Assert.All(Enumerable.Range(0, axis.Size), cell =>
            Assert.Equal(axis.Centre(cell) < 4 ? (2000, false) : (0, true), (diagram.ValuesAt(cell, "x").Count, double.IsNaN(diagram.ExponentAt(cell)))));
    }

    [Fact]
    public void A_chaotic_cell_holds_the_very_orbit_of_its_parameter()
    {
        Axis axis = At("a", 1.4);

        IReadOnlyList<double> values = Cpu.Bifurcation(Named("henon"), axis).ValuesAt(0, "y");

        Assert.Equal(Cpu.Orbit(Named("henon").With("a", axis.Centre(0))).Series("y").Skip(3000).Take(2000), values);
    }

    [Fact]
    public void An_initial_value_cannot_be_inherited() =>
        Assert.Throws<InputException>(() => Cpu.Bifurcation(Named("henon"), At("x", 0), new BifurcationSettings { Inherit = Inheritance.Up }));
}
