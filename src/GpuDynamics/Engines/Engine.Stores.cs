using GpuDynamics.Devices;
using GpuDynamics.Planes;
using GpuDynamics.Storage.Zarr;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Computes a mode map, as <see cref="Modes"/> does, into a store. Tiles that the store already has are kept.</summary>
    /// <param name="path">The store's folder, by custom NAME.zarr.</param>
    /// <param name="model">The map.</param>
    /// <param name="plane">The axes and their cells. Memory does not grow with it.</param>
    /// <param name="settings">The settings of the analysis; null for the defaults.</param>
    /// <param name="options">The shard, and whether to overwrite; null for the whole plane and no.</param>
    /// <param name="progress">Gets the share of this call's cells that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second. The same call resumes it.</param>
    /// <exception cref="InputException">A setting cannot be used, or the path holds something else or cannot be written.</exception>
    /// <exception cref="IOException">The disk is full, or another run has taken the store over.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public StoredPlane StoreModes(
        string path, Model model, Plane plane, OrbitSettings? settings = null, StoreOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        PlaneJob job = ModesJob(model, plane, settings ?? new OrbitSettings());
        return StoreAndWarn(path, job, options, progress, cancellationToken);
    }

    /// <summary>Computes basins of attraction, as <see cref="Basins"/> does, into a store. Tiles that the store already has are kept.</summary>
    /// <inheritdoc cref="StoreModes" path="/*[not(self::summary)]"/>
    public StoredPlane StoreBasins(
        string path, Model model, Plane plane, OrbitSettings? settings = null, StoreOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        PlaneJob job = BasinsJob(model, plane, settings ?? new OrbitSettings());
        return StoreAndWarn(path, job, options, progress, cancellationToken);
    }

    /// <summary>Computes a mode map, as <see cref="AdaptiveModes"/> does, into a store. Tiles that the store already has are kept.</summary>
    /// <inheritdoc cref="StoreModes" path="/*[not(self::summary)]"/>
    public StoredPlane StoreAdaptiveModes(
        string path, Model model, Plane plane, OrbitSettings? settings = null, StoreOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        PlaneJob job = ModesJob(model, plane, settings ?? new OrbitSettings(), isAdaptive: true);
        return StoreAndWarn(path, job, options, progress, cancellationToken);
    }

    /// <summary>Computes basins of attraction, as <see cref="AdaptiveBasins"/> does, into a store. Tiles that the store already has are kept.</summary>
    /// <inheritdoc cref="StoreModes" path="/*[not(self::summary)]"/>
    public StoredPlane StoreAdaptiveBasins(
        string path, Model model, Plane plane, OrbitSettings? settings = null, StoreOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        PlaneJob job = BasinsJob(model, plane, settings ?? new OrbitSettings(), isAdaptive: true);
        return StoreAndWarn(path, job, options, progress, cancellationToken);
    }

    /// <summary>Computes a map of coexisting modes, as <see cref="Coexistence"/> does, into a store. Tiles that the store already has are kept.</summary>
    /// <inheritdoc cref="StoreModes" path="/*[not(self::summary)]"/>
    public StoredPlane StoreCoexistence(
        string path, Model model, Plane plane, CoexistenceSettings? settings = null, StoreOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        settings ??= new CoexistenceSettings();
        PlaneJob job = CoexistenceJob(model, plane, settings.Starts, settings.Samples, settings.OrbitSettings);
        return StoreAndWarn(path, job, options, progress, cancellationToken);
    }

    /// <summary>Computes a chart of Lyapunov exponents, as <see cref="Lyapunov"/> does, into a store. Tiles that the store already has are kept.</summary>
    /// <inheritdoc cref="StoreModes" path="/*[not(self::summary)]"/>
    public StoredPlane StoreLyapunov(
        string path, Model model, Plane plane, LyapunovSettings? settings = null, StoreOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plane);
        PlaneJob job = LyapunovJob(model, plane, settings ?? new LyapunovSettings());
        return StoreAndWarn(path, job, options, progress, cancellationToken);
    }

    /// <summary>Refuses a store that <see cref="Store"/> would refuse at a glance, and changes nothing.</summary>
    internal void CheckStore(string path, PlaneJob job, StoreOptions options) => RunOf(path, job, options).Check();

    internal StoredPlane Store(string path, PlaneJob job, StoreOptions? options, IProgress<double>? progress, CancellationToken cancellationToken) => Run(job.Work, () =>
    {
        StoreRun run = RunOf(path, job, options ?? new StoreOptions());
        List<IDevice> devices = [];
        ZarrStore store = run.Execute(
            (target, tiles, stop) => devices.AddRange(Compute(job, target, tiles, progress, stop)), job.Analysis.Finishing, cancellationToken);
        return StoredPlane.After(store, run.Computed, [.. devices.Distinct()], cancellationToken);
    }, cancellationToken);

    private StoredPlane StoreAndWarn(string path, PlaneJob job, StoreOptions? options, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        StoredPlane stored = Store(path, job, options, progress, cancellationToken);
        if (stored.IsComplete)
        {
            WarnOfDoubts(stored.Result, cancellationToken);
        }

        return stored;
    }

    private StoreRun RunOf(string path, PlaneJob job, StoreOptions options)
    {
        ArgumentNullException.ThrowIfNull(path);
        return string.IsNullOrWhiteSpace(path) || path.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException("The path of a store must be the name of a folder, such as result.zarr.")
            : new StoreRun(new StoreFiles(path), job.Header, options, Notify, Warn);
    }
}
