using GpuDynamics.Devices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Tests.Devices;

/// <summary>A device under another name.</summary>
/// <param name="name">That name.</param>
/// <param name="actual">What does the work. It is not disposed of.</param>
/// <param name="fuses">Whether to turn a·b + c into one operation, as a careless GPU compiler would.</param>
internal sealed class Disguise(string name, IDevice actual, bool fuses = false) : IDevice
{
    public string Name => name;

    public string Description => "imagined";

    public int Workers => actual.Workers;

    /// <summary>The largest batch, which limits how many tiles a worker takes at once.</summary>
    public long MostCells { get; init; } = long.MaxValue;

    public TimeSpan PoolingTime { get; init; }

    public bool Disposed { get; private set; }

    public ICellBatch CreateBatch(CellLayout layout, long cells)
    {
        ICellBatch batch = actual.CreateBatch(layout, Math.Min(cells, MostCells));
        return fuses ? new FusingBatch(batch) : batch;
    }

    public void Dispose() => Disposed = true;

    private sealed class FusingBatch(ICellBatch batch) : ICellBatch
    {
        private readonly Dictionary<Kernel, Kernel> fused = [];

        public int Capacity => batch.Capacity;

        public int Open => batch.Open;

        public void Begin(int cells, int[] results) => batch.Begin(cells, results);

        public void Write(int column, ReadOnlySpan<double> values) => batch.Write(column, values);

        public void SetTable(ReadOnlySpan<double> values) => batch.SetTable(values);

        public void Retire(int closed, int[] kept) => batch.Retire(closed, kept);

        public void Read(int column, Span<double> values) => batch.Read(column, values);

        public int[] Origins() => batch.Origins();

        public void ReadOpen(int column, Span<double> values) => batch.ReadOpen(column, values);

        public void Dispose() => batch.Dispose();

        public void Run(Kernel kernel, ReadOnlySpan<double> arguments, int steps, CancellationToken cancellationToken)
        {
            if (!fused.TryGetValue(kernel, out Kernel? changed))
            {
                fused[kernel] = changed = new Kernel(kernel.Name, kernel.Format, Fuse(kernel.Body), kernel.Arguments, kernel.Uniforms);
            }

            batch.Run(changed, arguments, steps, cancellationToken);
        }

        private static Statement[] Fuse(IReadOnlyList<Statement> body) =>
            [.. body.Select<Statement, Statement>(statement => statement is Loop loop ? loop with { Body = Fuse(loop.Body) } : Fuse((Segment)statement))];

        private static Segment Fuse(Segment segment) => new([.. segment.Code.Select(instruction =>
            instruction.Op == Op.Add && segment.Code[instruction.Operands[0]] is { Op: Op.Multiply } product
                ? new Instruction(Op.Fma, [.. product.Operands, instruction.Operands[1]])
                : instruction)]);
    }
}
