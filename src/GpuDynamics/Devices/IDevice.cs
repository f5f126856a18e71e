using GpuDynamics.Kernels;

namespace GpuDynamics.Devices;

/// <summary>Something that runs kernels. Its members may be called from several threads at once.</summary>
internal interface IDevice : IDisposable
{
    /// <summary>The name that selects it, such as <c>cpu</c> or <c>opencl:0</c>.</summary>
    string Name { get; }

    /// <summary>The hardware, for people.</summary>
    string Description { get; }

    /// <summary>How many host threads, each with a batch of its own, keep it busy.</summary>
    int Workers { get; }

    /// <summary>How long a worker may hold its tiles to pool the last open cells of many batches. Only a GPU needs so many cells to be full.</summary>
    TimeSpan PoolingTime => TimeSpan.Zero;

    /// <summary>Makes room for as many of <paramref name="cells"/> cells as suits the device, and at least one.</summary>
    /// <param name="layout">The columns of each cell, all reserved by now.</param>
    /// <param name="cells">The most that the caller could use.</param>
    ICellBatch CreateBatch(CellLayout layout, long cells);

    /// <summary>From now on, has it say so when its driver takes over a second to compile for a job.</summary>
    void ReportCompiling(Action<string> notify)
    {
    }
}

/// <summary>
/// Cells that take inputs and give results, column by column. One thread uses it at a time. Numbers cross as doubles, and are
/// rounded on the way in when the layout is in single precision.
/// </summary>
internal interface ICellColumns : IDisposable
{
    int Capacity { get; }

    /// <summary>Starts afresh with <paramref name="cells"/> open cells, whose columns are undefined.</summary>
    /// <param name="cells">At most <see cref="Capacity"/>.</param>
    /// <param name="results">The columns that a cell leaves behind when it retires.</param>
    void Begin(int cells, int[] results);

    /// <summary>Sets one column of every cell. No cell may have retired yet.</summary>
    void Write(int column, ReadOnlySpan<double> values);

    /// <summary>
    /// Gets a result column of every cell, in the order in which the cells began: as the cell left it on retiring, or
    /// as it stands now if the cell is open.
    /// </summary>
    void Read(int column, Span<double> values);
}

/// <summary>Cells whose columns stay on a device while kernels run on them.</summary>
internal interface ICellBatch : ICellColumns
{
    /// <summary>The cells that have not retired. Kernels run on these alone.</summary>
    int Open { get; }

    /// <summary>Where each open cell began, in their present order.</summary>
    int[] Origins();

    /// <summary>Gets any column of the open cells, in their present order.</summary>
    void ReadOpen(int column, Span<double> values);

    /// <summary>Sets the table that <see cref="Op.Lookup"/> reads. It outlasts <see cref="ICellColumns.Begin"/>.</summary>
    void SetTable(ReadOnlySpan<double> values);

    /// <summary>Runs a kernel on every open cell. The device compiles it on first use and keeps the code.</summary>
    /// <param name="kernel">A kernel over this batch's layout.</param>
    /// <param name="arguments">Its first uniforms.</param>
    /// <param name="steps">About how many steps of the map a cell takes in it, a few thousand at most. A GPU sizes its launches by this.</param>
    /// <param name="cancellationToken">Stops the run within a fraction of a second, leaving the columns undefined.</param>
    void Run(Kernel kernel, ReadOnlySpan<double> arguments, int steps, CancellationToken cancellationToken);

    /// <summary>Retires the open cells whose column <paramref name="closed"/> is not 0, and packs the others.</summary>
    /// <param name="closed">The column to test.</param>
    /// <param name="kept">The columns that the open cells still need. Their other columns become undefined.</param>
    void Retire(int closed, int[] kept);
}
