using GpuDynamics.Devices;
using GpuDynamics.Planes;
using GpuDynamics.Storage.Zarr;
using GpuDynamics.Stores;

namespace GpuDynamics;

/// <summary>
/// The result of an analysis of a plane in a Zarr store, or a window of it. Cells stay on disk and are read when they are
/// wanted, so it may be of any size. It holds no file open, and may be read from any thread.
/// </summary>
public sealed class StoredPlane
{
    private readonly ZarrStore store;
    private readonly Lazy<PlaneResult> result;

    /// <param name="store">A store whose tiles under the window have been surveyed.</param>
    /// <param name="window">The cells.</param>
    private StoredPlane(ZarrStore store, Window window)
    {
        this.store = store;
        result = new(new PlaneResult(store).Crop(window));
    }

    /// <summary>A store that a shard has left unfinished. The other shards' tiles are looked at only if they are asked for.</summary>
    private StoredPlane(ZarrStore store, Func<PlaneResult> open) => (this.store, result) = (store, new(open));

    /// <summary>The store's folder.</summary>
    public string Path => store.Name;

    /// <summary>The command that computes such a result: modes, basins, coexistence, lyapunov or measure.</summary>
    public string Analysis => store.Header.Analysis;

    /// <summary>The version of the program that computed it.</summary>
    public string Version => store.Run.Version;

    /// <summary>The map that was iterated, with all that was set in it.</summary>
    public Model Model => store.Header.Model;

    /// <summary>The axes and their cells, as far as the window reaches.</summary>
    public Plane Plane => Result.Plane;

    /// <summary>Whether every cell has its final values. After a shard's run, whether the store was complete when that ended.</summary>
    public bool IsComplete => IsChecked && Result.IsComplete;

    /// <summary>The tiles that the window touches.</summary>
    public int Tiles => IsChecked ? Result.Tiles.Count : store.Tiling.Count;

    /// <summary>Those that are absent or damaged. Their cells have the mode <see cref="Mode.Missing"/>, and no exponent.</summary>
    public int MissingTiles => Result.MissingTiles.Count;

    /// <summary>The tiles that were computed by the call that returned this; 0 if it was opened.</summary>
    public int ComputedTiles { get; private set; }

    /// <summary>The devices that computed those.</summary>
    internal IReadOnlyList<IDevice> Devices { get; private set; } = [];

    internal PlaneResult Result => result.Value;

    private bool IsChecked { get; init; } = true;

    /// <summary>Opens a store of any version to read it, and checks the chunks of a window. The store is never written to.</summary>
    /// <param name="path">The store's folder.</param>
    /// <param name="window">The cells that are wanted; null for all.</param>
    /// <param name="cancellationToken">Stops the check.</param>
    /// <exception cref="InputException">The path is not a store that this version can read, or the window holds no cell.</exception>
    public static StoredPlane Open(string path, StoreWindow? window = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        ZarrStore store = OpenRecord(path);
        return Open(store, (window ?? new StoreWindow()).In(store.Header.Plane), cancellationToken);
    }

    /// <summary>The result of <see cref="Engine.StoreModes"/>.</summary>
    /// <exception cref="InputException">The store holds another analysis.</exception>
    public ModeMap ToModeMap() => new(Of(ModeMap.AnalysisName));

    /// <summary>The result of <see cref="Engine.StoreBasins"/>. Until the store is complete, its cells have modes but no attractors.</summary>
    /// <exception cref="InputException">The store holds another analysis.</exception>
    public BasinMap ToBasinMap() => new(Of(BasinMap.AnalysisName), CancellationToken.None);

    /// <summary>The result of <see cref="Engine.StoreCoexistence"/>. Until the store is complete, all its cells are missing.</summary>
    /// <exception cref="InputException">The store holds another analysis.</exception>
    public CoexistenceMap ToCoexistenceMap() => new(Of(CoexistenceMap.AnalysisName), CancellationToken.None);

    /// <summary>The result of <see cref="Engine.StoreLyapunov"/>.</summary>
    /// <exception cref="InputException">The store holds another analysis.</exception>
    public LyapunovChart ToLyapunovChart() => new(Of(LyapunovChart.AnalysisName));

    /// <summary>The result of <see cref="Engine.StoreMeasure"/>.</summary>
    /// <exception cref="InputException">The store holds another analysis.</exception>
    public MeasureChart ToMeasureChart() => new(Of(MeasureChart.AnalysisName));

    /// <summary>Opens a store without reading a chunk.</summary>
    internal static ZarrStore OpenRecord(string path)
    {
        ZarrStore store = ZarrStore.Open(path);
        StoredAnalyses.CheckRecord(store);
        return store;
    }

    internal static StoredPlane Open(ZarrStore store, Window window, CancellationToken cancellationToken)
    {
        try
        {
            store.CheckTiles(store.Tiling.Under(window), cancellationToken);
        }
        catch (RewrittenStoreException error)
        {
            throw new InputException($"{error.Message} Use the original, or read this one with xarray.", error);
        }

        var stored = new StoredPlane(store, window);
        StoredAnalyses.CheckCells(store, stored.Result, cancellationToken);
        return stored;
    }

    /// <summary>The store as a run has left it.</summary>
    internal static StoredPlane After(ZarrStore store, int computed, IReadOnlyList<IDevice> devices, CancellationToken cancellationToken)
    {
        StoredPlane stored = store.IsFinished
            ? new StoredPlane(store, Window.Of(store.Header.Plane))
            : new StoredPlane(store, () => Reopen(store)) { IsChecked = false };
        if (store.IsFinished && computed < store.Tiling.Count)
        {
            StoredAnalyses.CheckRecord(store);
            StoredAnalyses.CheckCells(store, stored.Result, cancellationToken);
        }

        (stored.ComputedTiles, stored.Devices) = (computed, devices);
        return stored;
    }

    private static PlaneResult Reopen(ZarrStore store)
    {
        store.CheckTiles(store.Tiling.Tiles, CancellationToken.None);
        return new PlaneResult(store);
    }

    private PlaneResult Of(string analysis) =>
        Analysis == analysis ? Result : throw new InputException($"The store '{Path}' holds a result of '{Analysis}', not of '{analysis}'.");
}
