using System.Diagnostics;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;

namespace GpuDynamics.Benchmarks;

/// <summary>Counts what one thread's classifier asks of the CPU.</summary>
internal sealed class CountingDevice(CpuDevice cpu) : IDevice
{
    public string Name => cpu.Name;

    public string Description => cpu.Description;

    public int Workers => 1;

    /// <summary>The steps of open cells, with or without a tangent. Those that check a cycle are not among them.</summary>
    public double Steps { get; private set; }

    /// <summary>The same with the idle lanes, which pad the open cells to groups of eight vectors.</summary>
    public double LaneSteps { get; private set; }

    /// <summary>The cells of a batch, if it is to be as large as a GPU's.</summary>
    public int? BatchCells { get; init; }

    public TimeSpan PoolingTime { get; init; }

    /// <summary>The steps in sequence that ran with under a sixty-fourth of a batch open.</summary>
    public double ThinSteps { get; private set; }

    public Dictionary<string, double> Seconds { get; } = [];

    /// <summary>The distinct kernels that it has run, each of which was compiled once.</summary>
    public HashSet<Kernel> Kernels { get; } = [];

    public void Reset()
    {
        (Steps, LaneSteps) = (0, 0);
        Seconds.Clear();
    }

    public ICellBatch CreateBatch(CellLayout layout, long cells) => new Batch(
        this, BatchCells is { } most ? new SimdBatch<double>(cpu, layout, most) : cpu.CreateBatch(layout, cells), cpu.VectorBits / 8, OrbitTolerances.Of(layout.Format).Stride);

    public void Dispose() => Reset();

    private sealed class Batch(CountingDevice counts, ICellBatch batch, int groupCells, int stride) : ICellBatch
    {
        public int Capacity => batch.Capacity;

        public int Open => batch.Open;

        public void Begin(int cells, int[] results) => batch.Begin(cells, results);

        public void Write(int column, ReadOnlySpan<double> values) => batch.Write(column, values);

        public void SetTable(ReadOnlySpan<double> values) => batch.SetTable(values);

        public void Run(Kernel kernel, ReadOnlySpan<double> arguments, int steps, CancellationToken cancellationToken)
        {
            long start = Stopwatch.GetTimestamp();
            batch.Run(kernel, arguments, steps, cancellationToken);
            Charge(kernel.Name, start);
            counts.Kernels.Add(kernel);
            double taken = kernel.Name switch { "advance" => arguments[3] + arguments[4], "average" => arguments[3], "survey" => arguments[3] * stride, _ => 0 };
            counts.Steps += taken * Open;
            counts.ThinSteps += Open < Capacity / 64 ? taken : 0;
            counts.LaneSteps += taken * Math.Ceiling((double)Open / groupCells) * groupCells;
        }

        public void Retire(int closed, int[] kept)
        {
            long start = Stopwatch.GetTimestamp();
            batch.Retire(closed, kept);
            Charge("compaction", start);
        }

        public void Read(int column, Span<double> values) => batch.Read(column, values);

        public int[] Origins() => batch.Origins();

        public void ReadOpen(int column, Span<double> values) => batch.ReadOpen(column, values);

        public void Dispose() => batch.Dispose();

        private void Charge(string name, long start) => counts.Seconds[name] = counts.Seconds.GetValueOrDefault(name) + Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
