using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// The images of the edges of meshes over a plane. Where a curve crosses the image of an edge, its preimage crosses that edge. This
/// finds every piece of the preimage that is not within one cell, however often the map folds the plane.
/// </summary>
internal sealed class PreimageSeeds
{
    private const int MeshCells = 160, GridCells = 128;

    /// <summary>How far beyond the end of an edge's image a crossing still counts, since the true image is bent.</summary>
    private const double Overhang = 0.1;

    private readonly Scene scene;
    private readonly ChordGrid<Edge> grid;

    public PreimageSeeds(Scene scene, CancellationToken cancellationToken)
    {
        (this.scene, grid) = (scene, new ChordGrid<Edge>(scene, scene.Domain, GridCells));
        bool isZoomed = scene.Domain.Width(0) > 2 * scene.Window.Width(0) || scene.Domain.Width(1) > 2 * scene.Window.Width(1);
        foreach (Region region in isZoomed ? [scene.Domain, scene.Window.Grown(0.05)] : (Region[])[scene.Domain])
        {
            var mesh = new Mesh(scene, region, MeshCells);
            double[]?[] images = mesh.Evaluate(Scene.ImageOf, null, cancellationToken);
            foreach ((int from, int to) in mesh.Edges())
            {
                if (images[from] is { } start && images[to] is { } end && !AreBeside(start, end, 0) && !AreBeside(start, end, 1))
                {
                    var edge = new Edge(mesh[from], Vectors.Along(mesh[to], -1, mesh[from]), start, scene.Between(start, end));
                    grid.Add(edge, start, edge.ImageWay);
                }
            }
        }
    }

    /// <summary>a₀b₁ − a₁b₀.</summary>
    public static double Cross(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => (a[0] * b[1]) - (a[1] * b[0]);

    /// <summary>
    /// Rough points whose images lie on an arc, each with its place on that as a third coordinate, and the edge that it is on.
    /// </summary>
    public IEnumerable<(double[] Guess, double[] Edge)> Of(Arc arc)
    {
        for (int i = 0; i < arc.Chords.Length; i++)
        {
            Chord chord = arc.Chords[i];
            foreach (List<Edge> edges in grid.Near(chord.From.Point, chord.Way))
            {
                foreach (Edge edge in edges)
                {
                    if (Meet(chord, edge) is (double alongChord, double alongEdge))
                    {
                        yield return (
                            [.. Vectors.Along(edge.From, alongEdge, edge.Way), arc.Mileage[i] + (alongChord * chord.Length)], edge.Way);
                    }
                }
            }
        }
    }

    /// <summary>Whether two points lie beyond the same side of the domain.</summary>
    private bool AreBeside(double[] a, double[] b, int i) =>
        scene.Circles[i] == 0 && (Math.Max(a[i], b[i]) < scene.Domain.Low[i] || Math.Min(a[i], b[i]) > scene.Domain.High[i]);

    private (double, double)? Meet(Chord chord, Edge edge)
    {
        ReadOnlySpan<double> apart =
        [
            HostMap.Difference(edge.Image[0], chord.From.Point[0], scene.Circles[0]),
            HostMap.Difference(edge.Image[1], chord.From.Point[1], scene.Circles[1]),
        ];
        double area = Cross(chord.Way, edge.ImageWay);
        (double alongChord, double alongEdge) = (Cross(apart, edge.ImageWay) / area, Cross(apart, chord.Way) / area);
        return alongChord is >= 0 and <= 1 && alongEdge is >= -Overhang and <= 1 + Overhang ? (alongChord, alongEdge) : null;
    }

    private sealed record Edge(double[] From, double[] Way, double[] Image, double[] ImageWay);
}
