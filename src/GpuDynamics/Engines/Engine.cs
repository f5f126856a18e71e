using System.Runtime.Intrinsics.X86;
using GpuDynamics.Analyses;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;
using GpuDynamics.Planes;
using GpuDynamics.Threads;

namespace GpuDynamics;

/// <summary>
/// Runs analyses of models on the CPU and on GPUs. One engine serves any number of jobs, from any thread, and lets a small one pass
/// a large one. It keeps the code of the models that it has lately run, so a job with other parameter values compiles nothing.
/// </summary>
public sealed partial class Engine : IDisposable
{
    /// <summary>A job of no more cells is a single <see cref="Tile"/>, which devices cannot share.</summary>
    private const long UnsharedCells = 64 * 64;

    private readonly DeviceRequest request;
    private readonly DeviceSelector selector;
    private readonly IDevice? named;
    private bool disposed;

    /// <summary>An engine on a device that the caller has opened, if <paramref name="device"/> is given. It disposes of that device.</summary>
    internal Engine(EngineOptions options, IDevice? device = null)
    {
        if (options.Threads is < 1 or > EngineOptions.MaxThreads)
        {
            throw new InputException($"The number of threads must be from 1 to {EngineOptions.MaxThreads}, not {options.Threads}.");
        }

        Options = options;
        Format = FormatOf(options.Precision);
        request = DeviceRequest.Parse(options.Device ?? "");
        named = device ?? (request.Family is "auto" or "all" or "cpu" ? null : OpenNamed());
        Cpu = new CpuDevice(threads: options.Threads);
        selector = new DeviceSelector(Cpu, Format, () => Drivers.MayReachAGpu() ? DeviceDiscovery.Gpus(MayLoad) : [], Notify, Warn);
        Guests? guests = named is null && request.Family == "auto" && Drivers.MayReachAGpu() ? new(selector.Gpus) : null;
        (Scheduler, Bench) = (new Scheduler(options.Threads), new Workbench(Format, Cpu, DevicesFor, Warn) { Guests = guests });
        named?.ReportCompiling(Notify);
        if (named is null && X86Base.IsSupported && !Fma.IsSupported)
        {
            Warn("This processor has no fused multiply-add, which is therefore imitated. Results are the same, but take about 100 times as long.");
        }
    }

    /// <summary>The options that it was created with.</summary>
    public EngineOptions Options { get; }

    internal NumberFormat Format { get; }

    /// <summary>The device that is always there, and that takes over from one that fails.</summary>
    internal IDevice Cpu { get; }

    internal Scheduler Scheduler { get; }

    internal Workbench Bench { get; }

    /// <summary>Creates an engine. A GPU is started now if it is named, and otherwise by the first job that can gain from it.</summary>
    /// <exception cref="InputException">An option is invalid, or the named device is missing or cannot be used.</exception>
    public static Engine Create(EngineOptions? options = null) => new(options ?? new EngineOptions());

    /// <summary>Releases the devices. Results stay valid.</summary>
    public void Dispose()
    {
        if (!Interlocked.Exchange(ref disposed, true))
        {
            selector.Dispose();
            named?.Dispose();
            Cpu.Dispose();
        }
    }

    internal static NumberFormat FormatOf(Precision precision) => precision switch
    {
        Precision.Double => NumberFormat.Binary64,
        Precision.Single => NumberFormat.Binary32,
        _ => throw new InputException($"The precision must be double or single, not {precision}."),
    };

    /// <summary>The devices that a job starts on. They remain the engine's.</summary>
    /// <param name="cells">The size of the job, as the cells of a mode map at the default settings that would take as long.</param>
    internal IReadOnlyList<IDevice> DevicesFor(long cells)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        return named is not null ? [named]
            : request.Family == "all" && cells > UnsharedCells ? selector.All()
            : [Cpu];
    }

    internal void Notify(string message) => Options.OnNotice?.Invoke(message);

    internal void Warn(string message) => Options.OnWarning?.Invoke(message);

    /// <inheritdoc cref="Scheduler.Run"/>
    private T Run<T>(double work, Func<T> job, CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        return Scheduler.Run(work, job, cancellationToken);
    }

    private bool MayLoad(string family)
    {
        string? crash = Options.TryOut?.Invoke(family);
        if (crash is not null)
        {
            Warn($"Passing over the {family} devices, whose driver {crash} when it was tried.");
        }

        return crash is null;
    }

    private IDevice OpenNamed()
    {
        DeviceEntry entry = request.Family == "ilgpu-cpu" ? DeviceDiscovery.Emulator(Options.Threads) : request.Find(DeviceDiscovery.All(Options.Threads), Format);
        try
        {
            return entry.Open();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InputException($"The device {entry.Name} ({entry.Description}) does not start: {error.Message}", error);
        }
    }
}
