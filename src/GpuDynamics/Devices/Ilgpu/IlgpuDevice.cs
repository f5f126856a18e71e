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

    /// <summary>The threads that a multiprocessor of a current GPU holds. OpenCL does not tell, and ILGPU takes the largest group for it.</summary>
    private const int ResidentThreads = 2048;

    private readonly Context context = Intrinsics.CreateContext();
    private readonly RecentlyUsed<MethodInfo, Background<Loaded>> loaded;
    private readonly Lock compiler = new();
    private readonly Lock launches = new();
    private readonly CompilerWatch watch;
    private Action<string>? notify;
    private volatile bool disposed;
    private bool hasStaleCaches;

    public IlgpuDevice(string name, string description, Device hardware)
    {
        (Name, Description, loaded) = (name, description, new(MostKernels, code => code.WhenMade(Release)));
        watch = new(() => notify?.Invoke($"Compiling for {name}."), TimeProvider.System);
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

    /// <summary>As much as a run that is killed may lose, and a progress bar may stand still.</summary>
    public TimeSpan PoolingTime => TimeSpan.FromSeconds(5);

    public Accelerator Accelerator { get; }

    public int GroupSize { get; }

    public long MemoryPerWorker { get; }

    /// <summary>Enough cells to fill the device still when most have retired.</summary>
    public int MostCells => (int)Math.Clamp(16L * ThreadsAtOnce, 1 << 12, 1 << 20);

    private int ThreadsAtOnce => Accelerator.AcceleratorType == AcceleratorType.OpenCL
        ? Math.Max(Accelerator.MaxNumThreads, ResidentThreads * Accelerator.NumMultiprocessors)
        : Accelerator.MaxNumThreads;

    /// <summary>ILGPU's CPU accelerator, with one running thread for each multiprocessor.</summary>
    public static CPUDevice Emulator(int threads) => new(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: threads);

    public ICellBatch CreateBatch(CellLayout layout, long cells) =>
        layout.Format.IsSingle ? new IlgpuBatch<float>(this, layout, cells) : new IlgpuBatch<double>(this, layout, cells);

    public void ReportCompiling(Action<string> notify) => this.notify = notify;

    /// <summary>Runs a method on <paramref name="threads"/> threads, and waits for it.</summary>
    public void Launch(MethodInfo method, AcceleratorStream stream, int threads, params object[] arguments) =>
        LaunchSome(method, stream, _ => threads, null, arguments, CancellationToken.None);

    /// <summary>Runs a method on as many of <paramref name="threads"/> threads as a <see cref="LaunchSizer"/> allows, and tells how many those were.</summary>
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

    /// <summary>Launches are queued one at a time, since all threads share an OpenCL kernel's arguments. Those of different streams then overlap.</summary>
    private int LaunchSome(
        MethodInfo method, AcceleratorStream stream, Func<LaunchSizer, int> size, int? steps, object[] arguments, CancellationToken cancellationToken)
    {
        Accelerator.Bind();
        while (true)
        {
            // A failure is remembered too, which ILGPU would report a second time as a null reference.
            Loaded code = loaded.Get(method, () => new(() => Load(method))).Get(cancellationToken);
            int threads;
            lock (launches)
            {
                ObjectDisposedException.ThrowIf(disposed, this);
                if (code.Users == 0)
                {
                    continue;
                }

                (threads, code.Users) = (size(code.Sizer), code.Users + 1);
            }

            try
            {
                Run(code, stream, threads, steps, arguments);
                return threads;
            }
            finally
            {
                Release(code);
            }
        }
    }

    private void Run(Loaded code, AcceleratorStream stream, int threads, int? steps, object[] arguments)
    {
        long start;
        lock (launches)
        {
            start = Stopwatch.GetTimestamp();
            DriverCalls.Tell(() => code.Kernel.Launcher!.Invoke(
                null, BindingFlags.DoNotWrapExceptions, null, [code.Kernel, stream, new Index1D(threads), .. arguments], null));
        }

        DriverCalls.Tell(stream.Synchronize);
        if (steps is not null)
        {
            code.Sizer.Record(threads, steps.Value, Stopwatch.GetElapsedTime(start));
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

            ILGPU.Runtime.Kernel kernel = watch.While(() => KernelLoader.Load(Accelerator, method, GroupSize));
            return new Loaded(kernel, new LaunchSizer(GroupSize * Accelerator.NumMultiprocessors));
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

    private void Release(Loaded code)
    {
        lock (launches)
        {
            if (--code.Users == 0)
            {
                DriverCalls.Release(code.Kernel);
                hasStaleCaches = true;
            }
        }
    }

    private sealed record Loaded(ILGPU.Runtime.Kernel Kernel, LaunchSizer Sizer)
    {
        /// <summary>The cache, until it evicts the kernel, and each running launch.</summary>
        public int Users { get; set; } = 1;
    }
}
