using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>The nodes of a square mesh over a region of a plane. None is at a round value, where curves tend to lie.</summary>
internal sealed class Mesh(Scene scene, Region region, int cells)
{
    private const double Offset = 0.3819660;

    public int Cells => cells;

    /// <summary>The number of nodes. They are numbered row by row.</summary>
    public int Count => (cells + 1) * (cells + 1);

    /// <summary>Each edge, as its two nodes.</summary>
    public IEnumerable<(int From, int To)> Edges()
    {
        for (int node = 0; node < Count; node++)
        {
            if (node % (cells + 1) < cells)
            {
                yield return (node, node + 1);
            }

            if (node + cells + 1 < Count)
            {
                yield return (node, node + cells + 1);
            }
        }
    }

    public double[] this[int node] => [Along(0, node % (cells + 1)), Along(1, node / (cells + 1))];

    /// <summary>Something of the map at each node; <paramref name="none"/> where the map is undefined or infeasible.</summary>
    public T[] Evaluate<T>(Func<ReturnMap, T> read, T none, CancellationToken cancellationToken)
    {
        var values = new T[Count];
        Scheduler.Current.For(cells + 1, () =>
        {
            ReturnMap map = scene.NewMap();
            return row =>
            {
                for (int node = row * (cells + 1); node < (row + 1) * (cells + 1); node++)
                {
                    values[node] = map.Evaluate(this[node]) && map.Feasible ? read(map) : none;
                }
            };
        }, cancellationToken);
        return values;
    }

    private double Along(int state, int index) => region.Low[state]
        + (scene.Circles[state] > 0 ? Math.Min(scene.Circles[state], region.Width(state)) : region.Width(state)) * (index + Offset) / cells;
}
