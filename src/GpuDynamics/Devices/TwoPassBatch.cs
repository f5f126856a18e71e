using GpuDynamics.Kernels;

namespace GpuDynamics.Devices;

/// <summary>Kernels and the order in which they run on a batch.</summary>
/// <param name="Layout">The columns that they use.</param>
/// <param name="Compute">Runs them on a batch that has begun and holds its inputs.</param>
internal sealed record Pass(CellLayout Layout, Action<ICellBatch, CancellationToken> Compute);

/// <summary>
/// A batch whose cells are computed with plain numbers, and once more with wide ones where the first pass ended in doubt. Wide
/// kernels are several times slower, so they are compiled and run for those cells alone.
/// </summary>
/// <param name="device">Where both passes run.</param>
/// <param name="layout">The columns of the first pass.</param>
/// <param name="cells">The most cells that the caller could use.</param>
/// <param name="doubt">The result column, and the value in it, by which the first pass asks for a second.</param>
/// <param name="second">The second pass. It has the inputs and results in the same columns as the first.</param>
internal sealed class TwoPassBatch(IDevice device, CellLayout layout, long cells, (int Column, double Value) doubt, Func<Pass> second) : ICellColumns
{
    private readonly Dictionary<int, double[]> inputs = [], revised = [];
    private readonly List<int> doubted = [];
    private ICellBatch? wide;
    private double[]? marks;
    private int[] results = [];
    private int count;

    /// <summary>The batch of the first pass, which the caller runs.</summary>
    public ICellBatch First { get; } = device.CreateBatch(layout, cells);

    public int Capacity => First.Capacity;

    public void Begin(int cells, int[] results)
    {
        (count, this.results) = (cells, results);
        doubted.Clear();
        First.Begin(cells, results);
    }

    public void Write(int column, ReadOnlySpan<double> values)
    {
        values.CopyTo(Buffer(inputs, column));
        First.Write(column, values);
    }

    /// <summary>Runs the second pass, after the first.</summary>
    public void Revise(CancellationToken cancellationToken)
    {
        Span<double> column = (marks ??= new double[Capacity]).AsSpan(0, count);
        First.Read(doubt.Column, column);
        for (int cell = column.IndexOf(doubt.Value); cell >= 0 && cell < count; cell++)
        {
            if (column[cell] == doubt.Value)
            {
                doubted.Add(cell);
            }
        }

        for (int done = 0; done < doubted.Count; done += wide.Capacity)
        {
            Pass pass = second();
            wide ??= device.CreateBatch(pass.Layout, Capacity);
            Span<double> values = column[..Math.Min(wide.Capacity, doubted.Count - done)];
            wide.Begin(values.Length, results);
            foreach ((int input, double[] all) in inputs)
            {
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = all[doubted[done + i]];
                }

                wide.Write(input, values);
            }

            pass.Compute(wide, cancellationToken);
            foreach (int result in results)
            {
                wide.Read(result, Buffer(revised, result).AsSpan(done, values.Length));
            }
        }
    }

    /// <summary>Whether a cell's results are those of the second pass.</summary>
    public bool IsRevised(int cell) => doubted.BinarySearch(cell) >= 0;

    public void Read(int column, Span<double> values)
    {
        First.Read(column, values);
        double[] second = doubted.Count == 0 ? [] : revised[column];
        for (int i = 0; i < doubted.Count; i++)
        {
            values[doubted[i]] = second[i];
        }
    }

    public void Dispose()
    {
        First.Dispose();
        wide?.Dispose();
    }

    private double[] Buffer(Dictionary<int, double[]> buffers, int column) =>
        buffers.TryGetValue(column, out double[]? buffer) ? buffer : buffers[column] = new double[Capacity];
}
