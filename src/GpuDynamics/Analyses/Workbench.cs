using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Analyses;

/// <summary>What an engine lends to an analysis.</summary>
/// <param name="Format">The precision of planes.</param>
/// <param name="Cpu">The device that is always there, and that takes over from one that fails.</param>
/// <param name="DevicesFor">The devices for a job that takes as long as so many cells of a mode map at the default settings.</param>
/// <param name="Warn">Tells the user of trouble that does not stop the work.</param>
internal sealed record Workbench(NumberFormat Format, IDevice Cpu, Func<long, IReadOnlyList<IDevice>> DevicesFor, Action<string> Warn)
{
    public ModelCache Models { get; } = new();

    public FailedDevices Failed { get; } = new();

    /// <summary>The GPUs that may join a long job on a plane.</summary>
    public Guests? Guests { get; init; }

    /// <summary>A model with the two axes of a plane as its inputs.</summary>
    public CompiledModel Compile(Model model, Plane plane) => Models.Compile(model.Bind([plane.X.Name, plane.Y.Name]), plane.Cells);

    /// <summary>The device for work that takes only one.</summary>
    public IDevice DeviceFor(long cells) => DevicesFor(cells).FirstOrDefault(device => !Failed.Contains(device), Cpu);

    /// <summary>The same for work that is in double precision whatever the engine's is.</summary>
    public IDevice DeviceForDoubles(long cells) => Format.IsSingle ? Cpu : DeviceFor(cells);

    /// <summary>Does work on a device. If that is a GPU and fails, the work begins again on the CPU.</summary>
    public T WithFallback<T>(IDevice device, Func<IDevice, T> work, CancellationToken cancellationToken)
    {
        try
        {
            return work(device);
        }
        catch (Exception error) when (FailedDevices.Explain(error) && device != Cpu)
        {
            Failed.Add(device, error, Warn, cancellationToken);
            cancellationToken.ThrowIfCancellationRequested();
            return work(Cpu);
        }
    }

    /// <summary>The settings with a maximum period that allows for the model's forcing, or else with a warning that it does not.</summary>
    public OrbitSettings FitToForcing(Model model, OrbitSettings settings)
    {
        settings = settings.For(model);
        if (model.Forcing > settings.MaxPeriod)
        {
            Warn($"The forcing period of {model.Forcing} is above the maximum period of {settings.MaxPeriod}, so cycles that follow the forcing " +
                "will be unresolved. Raise the maximum period to a multiple of it.");
        }

        return settings;
    }

    /// <summary>Computes some tiles of a job into a store, and returns the devices that did.</summary>
    public IReadOnlyList<IDevice> Compute(PlaneJob job, PlaneStore store, IReadOnlyList<Tile> tiles, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        double cells = job.WorkOf(tiles.Sum(tile => (long)tile.Cells)) / new OrbitSettings().Steps;
        var runner = new PlaneRunner(job.Analysis, store, Cpu, Warn, progress) { Failed = Failed, Guests = Guests };
        return tiles.Count == 0 ? [] : runner.Run(tiles, DevicesFor((long)cells), cancellationToken);
    }

    /// <summary>Computes and finishes a whole job in memory.</summary>
    /// <exception cref="InputException">The result would not fit.</exception>
    public PlaneResult ComputeInMemory(PlaneJob job, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        PlaneHeader header = job.Header;
        long bytes = header.Plane.Cells * header.BytesPerCell(header.AllColumns), most = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        if (bytes > most)
        {
            throw new InputException(
                $"The result of {header.Plane.X.Size} x {header.Plane.Y.Size} cells needs {bytes >> 20} MiB, and the limit is half of the memory, " +
                $"{most >> 20} MiB. StoreModes, StoreBasins and the other Store methods stream planes of any size to disk.");
        }

        var store = new MemoryStore(header, Tiling.Of(header));
        Compute(job, store, [.. store.Tiling.Tiles], progress, cancellationToken);
        store.Finish(job.Analysis.Finishing, cancellationToken);
        return new PlaneResult(store);
    }
}
