namespace GpuDynamics.Tests.Basins;

/// <summary>Shorthand for the tests of basins and coexistence.</summary>
internal static class Maps
{
    public static Engine Engine { get; } = Engine.Create(new EngineOptions { Device = "cpu" });

    public static Model Ricker => Model.FromCatalog("ricker-periodic");

    /// <summary>The periodic Ricker map with a second state that dies away, so that a plane can hold initial values alone.</summary>
    public static Model RickerInPlane(double alpha, double rho) =>
        Model.Parse("state x = 1, y = 1\nparam alpha = 1, rho = 1\nforcing 2\nx' = x*(alpha + (-1)^n*rho)*exp(-x)\ny' = y/2").With("alpha", alpha).With("rho", rho);

    public static Plane PlaneOf(Model model, string x, string y, int width, int? height = null) => new(model.ParseAxis(x, width), model.ParseAxis(y, height ?? width));

    public static BasinMap BasinsOf(Model model, string x, string y, int width, int? height = null) => Engine.Basins(model, PlaneOf(model, x, y, width, height));

    public static BasinMap BasinsOf(string model, string x, string y, int width, int? height = null) => BasinsOf(Model.Parse(model), x, y, width, height);

    public static IEnumerable<(double X, double Y, BasinCell Cell)> Cells(this BasinMap map) =>
        from row in Enumerable.Range(0, map.Plane.Y.Size)
        from column in Enumerable.Range(0, map.Plane.X.Size)
        select (map.Plane.X.Centre(column), map.Plane.Y.Centre(row), map[column, row]);

    public static string[] Names(this BasinMap map) => [.. map.Attractors.Select(attractor => attractor.Name)];

    /// <summary>Asserts that two cells have the same attractor exactly if they have the same expected fate.</summary>
    public static void HasBasins<T>(this BasinMap map, Func<double, double, T> fate)
    {
        (T Fate, int? Attractor)[] pairs = [.. map.Cells().Select(cell => (fate(cell.X, cell.Y), cell.Cell.Attractor)).Distinct()];
        Assert.All(pairs, pair => Assert.NotNull(pair.Attractor));
        Assert.Equal(pairs.Length, pairs.DistinctBy(pair => pair.Fate).Count());
        Assert.Equal(pairs.Length, map.Attractors.Count);
    }
}
