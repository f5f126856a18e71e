using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Planes;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Noise;

/// <summary>
/// Averages the values of orbits over the replicates of each cell, for one thread, in memory that does not depend on their number.
/// </summary>
internal sealed class Replicator : IDisposable
{
    /// <summary>
    /// From so many cells on, a CPU takes one replicate at a time, and computes each draw once for a whole block of them.
    /// </summary>
    private const int FewestSharing = 64;

    /// <summary>The replicates of a single cell that a CPU thread takes at a time.</summary>
    private const int ThreadShare = 1024;

    private readonly IOrbitValues orbits;
    private readonly Replication plan;
    private readonly bool isCpu;
    private readonly double[][] inputs, results;
    private readonly ReplicateMeans[] means;

    /// <param name="orbits">What it averages, and then owns.</param>
    /// <param name="plan">What that gives, and how often.</param>
    /// <param name="device">Where that computes.</param>
    /// <param name="axes">How many inputs a cell has.</param>
    /// <param name="capacity">The most cells at a time, which is at most that of the orbits.</param>
    public Replicator(IOrbitValues orbits, Replication plan, IDevice device, int axes, int capacity)
    {
        (this.orbits, this.plan, isCpu) = (orbits, plan, device is CpuDevice);
        double[][] Arrays(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];
        (Cells, inputs, results) = (Arrays(axes, capacity), Arrays(axes + 1, orbits.Capacity), Arrays((2 * plan.Values) + 1, capacity));
        means = [.. Enumerable.Range(0, plan.Values + 1).Select(_ => new ReplicateMeans(capacity))];
    }

    /// <summary>For each axis, its value in each cell. The caller fills it.</summary>
    public double[][] Cells { get; }

    /// <summary>
    /// A worker whose columns are the values, then their errors if there are replicates, and then the count of failed orbits.
    /// </summary>
    public static ITileWorker Worker(
        Func<long, IOrbitValues> create, Replication plan, PlaneHeader header, IDevice device, long cells)
    {
        IOrbitValues orbits = create(cells * plan.Runs);
        Tile whole = Tiling.Of(header)[0];
        int capacity = Math.Min(orbits.Capacity, Math.Max(whole.Cells, orbits.Capacity / plan.Runs));
        var replicator = new Replicator(orbits, plan, device, 2, capacity);
        double[][] columns = [];
        return new BatchWorker<Replicator>(
            replicator, capacity, 1,
            (tile, _) => new ColumnTile(header.Plane, tile, header.Columns, replicator.Cells, column => columns[column]),
            (count, token) => columns = replicator.Compute(count, token));
    }

    /// <summary>
    /// The means of a single cell without inputs, and last those of its failures. Its replicates fill the lanes and the threads.
    /// </summary>
    public static ReplicateMeans[] OfOneCell(
        Func<long, IOrbitValues> create, Replication plan, IDevice device, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        ReplicateMeans[] totals = [.. Enumerable.Range(0, plan.Values + 1).Select(_ => new ReplicateMeans(1))];
        int share = device is CpuDevice ? Math.Min(ThreadShare, (plan.Runs + device.Workers - 1) / device.Workers) : plan.Runs;
        (int taken, int added) = (0, 0);
        Dictionary<int, double[][]> early = [];
        Scheduler.Current.Share(Math.Min(device.Workers, plan.Runs), (_, stop) =>
        {
            using IOrbitValues orbits = create(share);
            for (int first; (first = Interlocked.Add(ref taken, orbits.Capacity) - orbits.Capacity) < plan.Runs;)
            {
                int count = Math.Min(orbits.Capacity, plan.Runs - first);
                double[][] values = orbits.Compute(count, [[.. Enumerable.Range(first, count).Select(run => (double)run)]], null, stop);
                lock (early)
                {
                    early[first] = Array.ConvertAll(values, row => row[..count]);
                    AddInOrder();
                }
            }
        }, cancellationToken);
        return totals;

        void AddInOrder()
        {
            for (; early.Remove(added, out double[][]? rows); added += rows[0].Length)
            {
                foreach ((ReplicateMeans total, double[] row) in totals.Zip(rows))
                {
                    Array.ForEach(row, value => total.Add(0, value));
                }
            }

            progress?.Report((double)added / plan.Runs);
        }
    }

    /// <summary>The columns of <see cref="Worker"/> for so many cells. They hold until the next call.</summary>
    public double[][] Compute(int count, CancellationToken cancellationToken)
    {
        bool shares = plan.IsNoisy && isCpu && count >= FewestSharing;
        int together = shares ? 1 : orbits.Capacity / count;
        Array.ForEach(means, mean => mean.Clear());
        for (int first = 0; first < plan.Runs; first += together)
        {
            int runs = Math.Min(together, plan.Runs - first);
            for (int run = 0; run < runs; run++)
            {
                for (int axis = 0; axis < Cells.Length; axis++)
                {
                    Array.Copy(Cells[axis], 0, inputs[axis], run * count, count);
                }

                inputs[^1].AsSpan(run * count, count).Fill(first + run);
            }

            double[][] values = orbits.Compute(runs * count, inputs, shares ? first : null, cancellationToken);
            if (plan.Replicates == 1)
            {
                return values;
            }

            Add(values, runs, count);
        }

        return Columns(count);
    }

    public void Dispose() => orbits.Dispose();

    private void Add(double[][] values, int runs, int count)
    {
        foreach ((ReplicateMeans mean, double[] row) in means.Zip(values))
        {
            for (int orbit = 0, cell = 0; orbit < runs * count; orbit++, cell = cell + 1 < count ? cell + 1 : 0)
            {
                mean.Add(cell, row[orbit]);
            }
        }
    }

    private double[][] Columns(int count)
    {
        for (int cell = 0; cell < count; cell++)
        {
            for (int i = 0; i < plan.Values; i++)
            {
                (results[i][cell], results[plan.Values + i][cell]) = (means[i].Mean(cell), plan.ErrorOf(means[i], cell));
            }

            results[^1][cell] = plan.Counted((int)means[^1].Total(cell));
        }

        return results;
    }
}

/// <summary>What is averaged over replicates.</summary>
/// <param name="Values">How many values an orbit has.</param>
/// <param name="Replicates">How many replicates were asked for.</param>
/// <param name="IsNoisy">Whether the map draws noise. If not, one run stands for all.</param>
internal sealed record Replication(int Values, int Replicates, bool IsNoisy)
{
    /// <summary>How an error's column is named after that of its value.</summary>
    public const string ErrorSuffix = "_error";

    public static ResultColumn FailedColumn { get; } =
        new("failed", typeof(int), "orbits that are infeasible, divergent or lost to rounding");

    /// <summary>The orbits that each cell needs.</summary>
    public int Runs => IsNoisy ? Replicates : 1;

    /// <summary>The replicates that so many runs stand for.</summary>
    public int Counted(int runs) => runs * (Replicates / Runs);

    public double ErrorOf(ReplicateMeans means, int cell) => IsNoisy || Replicates == 1 || means.Count(cell) == 0 ? means.Error(cell) : 0;

    /// <summary>The columns that hold the errors of some values: none without replicates.</summary>
    public IEnumerable<ResultColumn> ErrorColumns(IEnumerable<ResultColumn> values) => values.Where(_ => Replicates > 1)
        .Select(value => value with { Name = value.Name + ErrorSuffix, Description = $"standard error of {value.Description}" });
}
