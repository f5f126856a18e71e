using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Lyapunov;

/// <summary>The Lyapunov exponents of every cell of a plane.</summary>
internal sealed class LyapunovAnalysis : IPlaneAnalysis
{
    private readonly Plane plane;
    private readonly int firstStep, transient, measured;

    public LyapunovAnalysis(Model model, Plane plane, LyapunovSettings settings, NumberFormat format)
    {
        BoundMap map = model.Bind([plane.X.Name, plane.Y.Name]);
        int exponents = settings.Spectrum ? map.States.Count : 1;
        (this.plane, firstStep, transient, measured) = (plane, map.FirstStep, settings.Skipped, settings.Steps - settings.Skipped);
        Kernels = LyapunovBatch.KernelsFor(map, exponents, settings.ChosenEscape, format);
        Columns = [.. Enumerable.Range(1, exponents).Select(j => new ResultColumn($"lambda{j}", typeof(float), $"Lyapunov exponent {j}, per step"))];
    }

    public IReadOnlyList<ResultColumn> Columns { get; }

    public LyapunovKernels Kernels { get; }

    public ITileWorker CreateWorker(IDevice device, long cells) => new Worker(this, new LyapunovBatch(Kernels, device, cells));

    private sealed class Worker(LyapunovAnalysis analysis, LyapunovBatch batch) : ITileWorker
    {
        public int Appetite => batch.Capacity;

        public IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken)
        {
            int cells = tiles.Sum(tile => tile.Cells), first = 0;
            (double[] x, double[] y) = Centres(tiles, cells);
            float[][] exponents = [.. analysis.Columns.Select(_ => new float[cells])];
            for (int done = 0; done < cells; done += batch.Capacity)
            {
                int end = Math.Min(cells, done + batch.Capacity);
                batch.Begin(end - done, [x[done..end], y[done..end]], analysis.firstStep);
                foreach ((double[] values, float[] column) in batch.Measure(analysis.transient, analysis.measured, cancellationToken).Zip(exponents))
                {
                    Array.ConvertAll(values, value => (float)value).CopyTo(column, done);
                }
            }

            var results = new List<TileResult>();
            foreach (Tile tile in tiles)
            {
                results.Add(new TileResult(tile, [.. exponents.Select(column => column[first..(first + tile.Cells)])]));
                first += tile.Cells;
            }

            return results;
        }

        public void Dispose() => batch.Dispose();

        private (double[] X, double[] Y) Centres(IReadOnlyList<Tile> tiles, int cells)
        {
            (double[] x, double[] y, int cell) = (new double[cells], new double[cells], 0);
            foreach (Tile tile in tiles)
            {
                for (int i = 0; i < tile.Cells; i++, cell++)
                {
                    (x[cell], y[cell]) = (analysis.plane.X.Centre(tile.Column + (i % tile.Width)), analysis.plane.Y.Centre(tile.Row + (i / tile.Width)));
                }
            }

            return (x, y);
        }
    }
}
