using System.Numerics;
using System.Runtime.CompilerServices;
using GpuDynamics.Kernels;
using GpuDynamics.Threads;

namespace GpuDynamics.Devices.Cpu;

/// <summary>One thread's cells, stored <see cref="Block"/> by block with the open ones first.</summary>
internal sealed unsafe class SimdBatch<T> : ICellBatch
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CpuDevice device;
    private readonly int blockLength;
    private readonly AlignedBuffer blocks;
    private readonly int[] origins;
    private readonly Dictionary<int, T[]> retired = [];
    private AlignedBuffer scratch = new(0);
    private double[] table = [0];
    private int[] results = [];
    private int begun;

    public SimdBatch(CpuDevice device, CellLayout layout, int capacity)
    {
        (this.device, Capacity) = (device, capacity);
        blockLength = layout.Columns * ColumnLength;
        blocks = new AlignedBuffer((long)((capacity + BlockCells - 1) / BlockCells) * blockLength * sizeof(T));
        origins = new int[capacity];
    }

    public int Capacity { get; }

    public int Open { get; private set; }

    private static int BlockCells => Block.Bytes / sizeof(T);

    private static int ColumnLength => Block.Stride / sizeof(T);

    public void Begin(int cells, int[] results)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cells, Capacity);
        (Open, begun, this.results) = (cells, cells, results);
        for (int cell = 0; cell < cells; cell++)
        {
            origins[cell] = cell;
        }

        foreach (int column in results)
        {
            if (!retired.ContainsKey(column))
            {
                retired[column] = new T[Capacity];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int column, ReadOnlySpan<double> values)
    {
        T* first = Column(column);
        for (int cell = 0; cell < Open; cell++)
        {
            first[Offset(cell)] = T.CreateTruncating(values[cell]);
        }
    }

    public void SetTable(ReadOnlySpan<double> values) => table = values.IsEmpty ? [0] : values.ToArray();

    public void Run(Kernel kernel, ReadOnlySpan<double> arguments, int steps, CancellationToken cancellationToken)
    {
        SimdKernel code = device.Compile(kernel, cancellationToken);
        if (scratch.Bytes < code.ScratchBytes)
        {
            scratch.Dispose();
            scratch = new AlignedBuffer(code.ScratchBytes);
        }

        double[] uniforms = new double[kernel.Uniforms + 1];
        arguments.CopyTo(uniforms);
        fixed (double* firstUniform = uniforms, firstEntry = table)
        {
            var block = new Block { Scratch = scratch.Start, Uniforms = firstUniform, Table = firstEntry, TableLength = table.Length };
            for (int first = 0; first < Open; first += BlockCells)
            {
                Scheduler.GiveWay(cancellationToken);
                block.Columns = (byte*)(Column(0) + Offset(first));
                block.Occupied = Math.Min(BlockCells, Open - first) * sizeof(T);
                code.Run(&block, cancellationToken);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Retire(int closed, int[] kept)
    {
        // The last open cells fill the gaps, so the work follows the number that retire, not the number that stay.
        // Gaps and fillers both come in runs of neighbours, which keeps like orbits in the same vectors.
        T* flags = Column(closed);
        int* cells = stackalloc int[BlockCells];
        int* fillers = stackalloc int[BlockCells];
        for (int first = 0; first < Open; first += BlockCells)
        {
            Leave(cells, Find(flags, first, cells));
        }

        int last = Open;
        for (int cell = 0; cell < last;)
        {
            int moves = 0;
            for (; cell < last && moves < BlockCells; cell++)
            {
                if (flags[Offset(cell)] == T.Zero)
                {
                    continue;
                }

                do
                {
                    last--;
                }
                while (last > cell && flags[Offset(last)] != T.Zero);

                if (last > cell)
                {
                    origins[cell] = origins[last];
                    cells[moves] = Offset(cell);
                    fillers[moves++] = Offset(last);
                }
            }

            foreach (int column in kept)
            {
                T* values = Column(column);
                for (int i = 0; i < moves; i++)
                {
                    values[cells[i]] = values[fillers[i]];
                }
            }
        }

        Open = last;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int column, Span<double> values)
    {
        if (Open < begun)
        {
            T[] left = retired[column];
            for (int cell = 0; cell < begun; cell++)
            {
                values[cell] = double.CreateTruncating(left[cell]);
            }
        }

        T* first = Column(column);
        for (int cell = 0; cell < Open; cell++)
        {
            values[origins[cell]] = double.CreateTruncating(first[Offset(cell)]);
        }
    }

    public int[] Origins() => origins[..Open];

    public void ReadOpen(int column, Span<double> values)
    {
        for (int cell = 0; cell < Open; cell++)
        {
            values[cell] = double.CreateTruncating(Column(column)[Offset(cell)]);
        }
    }

    public void Dispose()
    {
        blocks.Dispose();
        scratch.Dispose();
    }

    private T* Column(int column) => (T*)blocks.Start + (column * ColumnLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Offset(int cell) => ((int)((uint)cell / (uint)BlockCells) * blockLength) + (cell & (BlockCells - 1));

    /// <summary>Lists the closed cells of the block that starts at <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(T* flags, int first, int* cells)
    {
        int found = 0, end = Math.Min(Open, first + BlockCells);
        for (int cell = first; cell < end; cell++)
        {
            cells[found] = cell;
            found += flags[Offset(cell)] != T.Zero ? 1 : 0;
        }

        return found;
    }

    /// <summary>Puts by the results of some cells of one block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int* cells, int count)
    {
        for (int r = 0; count > 0 && r < results.Length; r++)
        {
            T[] left = retired[results[r]];
            T* values = Column(results[r]) + Offset(cells[0]) - cells[0];
            for (int i = 0; i < count; i++)
            {
                left[origins[cells[i]]] = values[cells[i]];
            }
        }
    }
}
