using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Modes;

public class ReferencePlaneTests
{
    public static TheoryData<string, string> Planes => new()
    {
        { "fox-rodent-harvest", "harvest-w-r1" },
        { "ricker-periodic", "ricker-alpha-rho" },
        { "henon", "henon-a-b" },
    };

    [Theory]
    [MemberData(nameof(Planes))]
    public void Double_precision_gives_the_reference_labels(string model, string file)
    {
        (int scored, List<ReferencePlane.Miss> misses) = Score(model, file, Precision.Double);
        Assert.True(misses.Count <= 0.001 * scored, string.Join('\n', misses));
    }

    [Theory]
    [MemberData(nameof(Planes))]
    public void Single_precision_keeps_nearly_all_of_them(string model, string file)
    {
        (int scored, List<ReferencePlane.Miss> misses) = Score(model, file, Precision.Single);
        Assert.True(misses.Count <= 0.02 * scored, string.Join('\n', misses));
    }

    private static (int Scored, List<ReferencePlane.Miss> Misses) Score(string model, string file, Precision precision)
    {
        var reference = ReferencePlane.Read(Path.Combine(AppContext.BaseDirectory, "Reference", file + ".txt"));
        SettledOrbit[] orbits = Settled.Over(Model.FromCatalog(model), reference.Plane, precision);
        return reference.Score((column, row) => orbits[(row * reference.Plane.X.Size) + column].Label.ToString());
    }
}
