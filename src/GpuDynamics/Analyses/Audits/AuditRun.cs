using GpuDynamics.Devices;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Audits;

/// <summary>
/// Lays an audit's sample out as a plane of one row, so that it gets the threads, the devices, the progress and the recovery
/// from a failed device that every plane has. Its tiles hold no values: what changed is kept here.
/// </summary>
internal sealed class AuditRun : IPlaneAnalysis
{
    /// <summary>The most cells that a thread takes at once, so that a long audit shows its progress.</summary>
    private const int MostAtOnce = 8192;

    private readonly Auditor auditor;
    private readonly Workbench bench;
    private readonly SampledCell[] sample;
    private readonly Difference?[] differences;

    /// <exception cref="InputException">The number of cells is out of range, or the result is unfinished.</exception>
    public AuditRun(Auditor auditor, int cells, Workbench bench)
    {
        if (cells is < 1 or > Audit.MostCells)
        {
            throw new InputException($"An audit takes from 1 to {Audit.MostCells} cells, not {cells}.");
        }

        if (!auditor.Result.IsComplete)
        {
            throw new InputException("An unfinished result cannot be audited. Repeat its command to complete it.");
        }

        (this.auditor, this.bench, sample) = (auditor, bench with { Format = auditor.Header.Format }, AuditSample.Of(auditor.Result.Window, cells));
        differences = new Difference?[sample.Length];
    }

    public IReadOnlyList<ResultColumn> Columns => [];

    public PlaneJob Job
    {
        get
        {
            var row = new Plane(new Axis("cell", 0, 1, sample.Length), new Axis("row", 0, 1, 1));
            return new PlaneJob("audit", auditor.Header.Model, row, auditor.Settings, auditor.Header.Format, this) { Cost = auditor.Cost };
        }
    }

    /// <summary>What was found, once the <see cref="Job"/> is done.</summary>
    public Audit Outcome => new(
        sample.Length,
        auditor.Settings.Steps,
        [.. differences.OfType<Difference>().CountBy(difference => difference).OrderByDescending(count => count.Value)
            .Select(count => new AuditChange(count.Key.From, count.Key.To, count.Value))]);

    public ITileWorker CreateWorker(IDevice device, long cells) =>
        new Worker(this, device, (int)Math.Clamp(cells / device.Workers, 1, MostAtOnce));

    private sealed class Worker(AuditRun run, IDevice device, int appetite) : ITileWorker
    {
        public int Appetite => appetite;

        public IReadOnlyList<TileResult> Compute(IReadOnlyList<Tile> tiles, CancellationToken cancellationToken)
        {
            int[] places = [.. tiles.SelectMany(tile => Enumerable.Range(tile.Column, tile.Width))];
            Difference?[] found = run.auditor.Repeat(run.bench, device, Array.ConvertAll(places, place => run.sample[place]), cancellationToken);
            for (int i = 0; i < places.Length; i++)
            {
                run.differences[places[i]] = found[i];
            }

            return [.. tiles.Select(tile => new TileResult(tile, []))];
        }

        public void Dispose()
        {
        }
    }
}
