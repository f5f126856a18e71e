using System.Diagnostics;
using System.Reflection;
using GpuDynamics.Kernels;
using GpuDynamics.Threads;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>A CUDA device, an OpenCL device or ILGPU's CPU accelerator. All three take the same path through the host's code.</summary>
internal sealed class IlgpuDevice : IDevice
{
    /// <summary>The kernels whose code the driver keeps: about those of the models that an engine keeps, at five to a mode map.</summary>
    private const int MostKernels = 96;

    private readonly Context context = Intrinsics.CreateContext();
    private readonly RecentlyUsed<MethodInfo, Background<Loaded>> loaded;
    private readonly Lock compiler = new();
    private readonly Lock launches = new();
    private volatile bool disposed;
    private bool hasStaleCaches;

    public IlgpuDevice(string name, string description, Device hardware)
    {
        (Name, Description, loaded) = (name, description, new(MostKernels, code => code.WhenMade(Unload)));
        try
        {
            Accelerator = hardware switch
            {
                // By default a waiting thread spins, and takes a core from the CPU's share of the work.
                CudaDevice cuda => cuda.CreateCudaAccelerator(context, CudaAcceleratorFlags.ScheduleBlockingSync),
                CPUDevice cpu => cpu.CreateCPUAccelerator(context, CPUAcceleratorMode.Parallel),
                _ => DriverCalls.Ask(() => hardware.CreateAccelerator(context)),
            };
        }
        catch
        {
            context.Dispose();
            throw;
        }

        // On the CPU accelerator the threads of a group meet at a barrier after every cell.
        GroupSize = hardware is CPUDevice ? 1 : Math.Min(hardware is CudaDevice ? 128 : 64, hardware.MaxNumThreadsPerGroup);
        long free = Accelerator is CudaAccelerator accelerator ? accelerator.GetFreeMemory() : hardware.MemorySize;
        MemoryPerWorker = Math.Min(free / 2, 4L << 30) / Workers;
    }

    public string Name { get; }

    public string Description { get; }

    /// <summary>While one worker's kernel runs, the other copies and prepares.</summary>
    public int Workers => 2;

    public Accelerator Accelerator { get; }

    public int GroupSize { get; }

    public long MemoryPerWorker { get; }

    /// <summary>Enough cells to fill the device still when most have retired.</summary>
    public int MostCells => (int)Math.Clamp(16L * Accelerator.MaxNumThreads, 1 << 12, 1 << 20);

    /// <summary>ILGPU's CPU accelerator, with one running thread for each multiprocessor.</summary>
    public static CPUDevice Emulator(int threads) => new(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: threads);

    public ICellBatch CreateBatch(CellLayout layout, long cells) =>
        layout.Format.IsSingle ? new IlgpuBatch<float>(this, layout, cells) : new IlgpuBatch<double>(this, layout, cells);

    /// <summary>Runs a method on <paramref name="threads"/> threads, and waits for it.</summary>
    public void Launch(MethodInfo method, AcceleratorStream stream, int threads, params object[] arguments) =>
        LaunchSome(method, stream, _ => threads, null, arguments, CancellationToken.None);

    /// <summary>Runs a method on as many of <paramref name="threads"/> threads as take about 100 ms, and tells how many those were.</summary>
    public int LaunchPart(MethodInfo method, AcceleratorStream stream, int threads, int steps, object[] arguments, CancellationToken cancellationToken) =>
        LaunchSome(method, stream, sizer => Math.Min(threads, sizer.Cells(steps)), steps, arguments, cancellationToken);

    /// <summary>A compilation that a cancelled job left running releases the device when it ends.</summary>
    public void Dispose()
    {
        disposed = true;
        if (compiler.TryEnter())
        {
            LeaveCompiler();
        }
    }

    /// <summary>One launch at a time: an OpenCL kernel's arguments are shared by all threads, and the time measured is this launch's own.</summary>
    private int LaunchSome(
        MethodInfo method, AcceleratorStream stream, Func<LaunchSizer, int> size, int? steps, object[] arguments, CancellationToken cancellationToken)
    {
        Accelerator.Bind();
        while (true)
        {
            // A failure is remembered too, which ILGPU would report a second time as a null reference.
            Loaded code = loaded.Get(method, () => new(() => Load(method))).Get(cancellationToken);
            lock (launches)
            {
                if (code.Kernel.IsDisposed)
                {
                    ObjectDisposedException.ThrowIf(disposed, this);
                    continue;
                }

                int threads = size(code.Sizer);
                long start = Stopwatch.GetTimestamp();
                DriverCalls.Tell(() => code.Kernel.Launcher!.Invoke(
                    null, BindingFlags.DoNotWrapExceptions, null, [code.Kernel, stream, new Index1D(threads), .. arguments], null));
                DriverCalls.Tell(stream.Synchronize);
                if (steps is not null)
                {
                    code.Sizer.Record(threads, steps.Value, Stopwatch.GetElapsedTime(start));
                }

                return threads;
            }
        }
    }

    private Loaded Load(MethodInfo method)
    {
        compiler.Enter();
        try
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            Accelerator.Bind();

            // ILGPU remembers every method that it has read, and so would keep the assembly of an evicted kernel.
            if (Interlocked.Exchange(ref hasStaleCaches, false))
            {
                Accelerator.ClearCache(ClearCacheMode.Everything);
                context.ClearCache(ClearCacheMode.Everything);
            }

            return new Loaded(KernelLoader.Load(Accelerator, method, GroupSize), new LaunchSizer(GroupSize * Accelerator.NumMultiprocessors));
        }
        finally
        {
            LeaveCompiler();
        }
    }

    private void LeaveCompiler()
    {
        if (disposed)
        {
            DriverCalls.Release(Accelerator);
            context.Dispose();
        }

        compiler.Exit();
    }

    private void Unload(Loaded code)
    {
        lock (launches)
        {
            DriverCalls.Release(code.Kernel);
            hasStaleCaches = true;
        }
    }

    private sealed record Loaded(ILGPU.Runtime.Kernel Kernel, LaunchSizer Sizer);
}
