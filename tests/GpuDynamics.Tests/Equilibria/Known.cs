using GpuDynamics.Analyses.Boundaries;
using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Equilibria;

/// <summary>Short ways to state a case.</summary>
internal static class Known
{
    /// <summary>A model of the catalog, a case such as "circle.model", or a model's text, with settings such as "r=2 b=0.3".</summary>
    public static Model ModelOf(string model, string settings = "") =>
        (Model.Catalog.Contains(model) ? Model.FromCatalog(model)
            : model.EndsWith(".model", StringComparison.Ordinal) ? CaseModels.Load(Path.GetFileNameWithoutExtension(model))
            : Model.Parse(model))
            .WithAll(settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => (setting.Split('=')[0], setting.Split('=')[1])));

    public static EquilibriumSet Cycles(string model, string settings = "", int period = 1) =>
        EquilibriumSet.Find(ModelOf(model, settings), new SearchSettings { Period = period }, new ModelCache(), CancellationToken.None);

    /// <summary>The curves over two axes, given as "a=0:1 b".</summary>
    public static BoundarySet Curves(string model, string axes, int period = 1, string settings = "", int cells = 1)
    {
        Model map = ModelOf(model, settings);
        var plane = new Plane(map.ParseAxis(axes.Split(' ')[0], cells), map.ParseAxis(axes.Split(' ')[1], cells));
        return new BoundarySearch(map, plane, new SearchSettings { Period = period }).Run(new ModelCache(), null, CancellationToken.None);
    }

    /// <summary>The branches along an axis, given as "a=0:1".</summary>
    public static Branches BranchesOf(string model, string axis, int period = 1, string settings = "")
    {
        Model map = ModelOf(model, settings);
        return Branches.Follow(map, map.ParseAxis(axis, 1), new SearchSettings { Period = period }, new ModelCache(), CancellationToken.None);
    }

    public static double[] Ends(Branch branch) => [branch.Points[0].Value, branch.Points[^1].Value];

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-6) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    public static bool IsNear(IEnumerable<double> a, IEnumerable<double> b) => Vectors.Norm(Vectors.Along([.. a], -1, [.. b])) < 1e-9;
}
