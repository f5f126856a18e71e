using System.Numerics;
using GpuDynamics.Kernels;
using GpuDynamics.Threads;
using ILGPU.Runtime;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>Cells in a device's memory, column by column, with a stream of their own.</summary>
/// <typeparam name="T">float or double.</typeparam>
internal sealed class IlgpuBatch<T> : ICellBatch
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Columns begin at multiples of this many cells, so that a warp reads whole cache lines.</summary>
    private const int Alignment = 32;

    private readonly IlgpuDevice device;
    private readonly AcceleratorStream stream;
    private readonly int stride;
    private readonly long mostScratch;
    private readonly T[] staging;
    private readonly DeviceArray<T> results, scratch, table, arguments;
    private readonly DeviceArray<int> wholeArguments, ranks, offsets, columnList;
    private DeviceArray<T> cells, packed;
    private DeviceArray<int> origins, packedOrigins;
    private int[] resultColumns = [];
    private int begun;
    private int tableLength;
    private bool resultsAreCurrent;

    public IlgpuBatch(IlgpuDevice device, CellLayout layout, long wanted)
    {
        // Half of the memory is for the cells, their packed copy, their results and their three indices; half is for scratch.
        long half = device.MemoryPerWorker / 2, bytesPerCell = (3L * layout.Columns * layout.Format.Bytes) + (3 * sizeof(int));
        Capacity = (int)Math.Max(1, Math.Min(Math.Min(wanted, device.MostCells), half / bytesPerCell));
        (this.device, stride, mostScratch) = (device, (Capacity + Alignment - 1) / Alignment * Alignment, half / layout.Format.Bytes);
        staging = new T[Capacity];
        stream = DriverCalls.Ask(device.Accelerator.CreateStream);
        (cells, packed, results, scratch, table, arguments) = (new(stream), new(stream), new(stream), new(stream), new(stream), new(stream));
        (origins, packedOrigins, wholeArguments, ranks, offsets, columnList) = (new(stream), new(stream), new(stream), new(stream), new(stream), new(stream));
        cells.Reserve(layout.Columns * stride);
        packed.Reserve(layout.Columns * stride);
        table.Set([T.Zero]);
    }

    public int Capacity { get; }

    public int Open { get; private set; }

    public void Begin(int cells, int[] results)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cells, Capacity);
        (begun, Open, resultColumns, resultsAreCurrent) = (cells, cells, results, false);
        this.results.Reserve(results.Length * stride);
        origins.Set([.. Enumerable.Range(0, cells)]);
    }

    public void Write(int column, ReadOnlySpan<double> values) => cells.Write(column * stride, Round(values[..begun], staging));

    public void SetTable(ReadOnlySpan<double> values)
    {
        table.Set(values.IsEmpty ? [T.Zero] : Round(values, new T[values.Length]));
        tableLength = values.Length;
    }

    public void Run(Kernels.Kernel kernel, ReadOnlySpan<double> arguments, int steps, CancellationToken cancellationToken)
    {
        ThreadProgram program = ThreadProgram.Of(kernel);
        int mostThreads = (int)Math.Clamp(mostScratch / Math.Max(program.ScratchColumns, 1) / Alignment * Alignment, Alignment, stride);
        scratch.Reserve(program.ScratchColumns * mostThreads);
        this.arguments.Set(Round(arguments, new T[arguments.Length]));
        wholeArguments.Set(Array.ConvertAll(arguments.ToArray(), argument => (int)argument));
        resultsAreCurrent = false;
        for (int first = 0; first < Open;)
        {
            Scheduler.GiveWay(cancellationToken);
            first += device.LaunchPart(
                program.Method,
                stream,
                Math.Min(Open - first, mostThreads),
                steps,
                [cells.View, scratch.View, table.View, this.arguments.View, wholeArguments.View, first, stride, mostThreads, tableLength],
                cancellationToken);
        }
    }

    public void Retire(int closed, int[] kept)
    {
        int staying = Open == 0 ? 0 : Rank(closed);
        if (staying < Open)
        {
            Move(kept);
            (cells, packed, origins, packedOrigins) = (packed, cells, packedOrigins, origins);
            (Open, resultsAreCurrent) = (staying, false);
        }
    }

    public void Read(int column, Span<double> values)
    {
        int result = Array.IndexOf(resultColumns, column);
        ArgumentOutOfRangeException.ThrowIfNegative(result, nameof(column));
        if (Open == begun)
        {
            ReadOpen(column, values);
            return;
        }

        if (Open > 0 && !resultsAreCurrent)
        {
            Move(kept: null);
        }

        resultsAreCurrent = true;
        Fetch(results, result, values[..begun]);
    }

    public int[] Origins()
    {
        int[] places = new int[Open];
        origins.Read(0, places);
        return places;
    }

    public void ReadOpen(int column, Span<double> values) => Fetch(cells, column, values[..Open]);

    public void Dispose()
    {
        IDisposable[] parts = [cells, packed, results, scratch, table, arguments, origins, packedOrigins, wholeArguments, ranks, offsets, columnList, stream];
        Array.ForEach(parts, DriverCalls.Release);
    }

    private static Span<T> Round(ReadOnlySpan<double> values, T[] rounded)
    {
        for (int i = 0; i < values.Length; i++)
        {
            rounded[i] = T.CreateTruncating(values[i]);
        }

        return rounded.AsSpan(0, values.Length);
    }

    private void Fetch(DeviceArray<T> columns, int column, Span<double> values)
    {
        columns.Read(column * stride, staging.AsSpan(0, values.Length));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = double.CreateTruncating(staging[i]);
        }
    }

    /// <summary>Finds the new place of each cell that stays open, and counts those. Only one count for each chunk crosses to the host.</summary>
    private int Rank(int closed)
    {
        int[] counts = new int[(Open + Compaction<T>.Chunk - 1) / Compaction<T>.Chunk];
        device.Launch(Compaction<T>.RankKernel, stream, counts.Length, cells.View, ranks.Reserve(Open), offsets.Reserve(counts.Length), closed * stride, Open);
        offsets.Read(0, counts);
        int total = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            (counts[i], total) = (total, total + counts[i]);
        }

        offsets.Write(0, counts);
        return total;
    }

    /// <summary>Packs the cells as ranked; without <paramref name="kept"/>, only has the open cells write their results.</summary>
    private void Move(int[]? kept) => device.Launch(
        Compaction<T>.MoveKernel,
        stream,
        Open,
        [
            cells.View, packed.View, results.View, origins.View, packedOrigins.Reserve(Open), ranks.View, offsets.View,
            columnList.Set([.. resultColumns, .. kept ?? []]), resultColumns.Length, kept?.Length ?? -1, stride,
        ]);
}
