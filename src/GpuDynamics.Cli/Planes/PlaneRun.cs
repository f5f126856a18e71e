using GpuDynamics.Devices;
using GpuDynamics.Planes;
using GpuDynamics.Storage;
using GpuDynamics.Storage.Zarr;

namespace GpuDynamics.Cli;

/// <summary>Computes a job into the store that was asked for, or into a temporary one, and reports on it.</summary>
internal sealed class PlaneRun
{
    private readonly PlaneJob job;
    private readonly PlaneView view;
    private readonly Engine engine;
    private readonly Session session;
    private readonly Outputs outputs;
    private readonly string? path;
    private readonly Shard? shard;
    private readonly bool overwrite;

    /// <exception cref="InputException">The shard or the store cannot be used.</exception>
    public PlaneRun(PlaneJob job, PlaneView view, Engine engine, Request request, Session session)
    {
        (this.job, this.view, this.engine, this.session, outputs) = (job, view, engine, session, request.Outputs);
        path = outputs.Of(OutputFormat.Zarr) switch
        {
            [] => null,
            [string one] => one,
            var many => throw new InputException($"A run writes one store, not both '{many[0]}' and '{many[1]}'. Copy its folder for a second."),
        };
        overwrite = request.Has(Overwrite);
        if (request.Text(Share) is { } text)
        {
            shard = path is null
                ? throw request.Invalid(Share, "needs a store that the shards share. Add an output NAME.zarr.")
                : request.Blame(Share, () => Shard.Parse(text, Environment.GetEnvironmentVariable));
        }

        if (path is not null)
        {
            ZarrStore.Check(path, job.Header, Tiling.Of(job.Header.Plane), overwrite);
        }
    }

    public static Setting Share { get; } =
        new("shard", "I/N|auto", "Compute share I of N, from 0, into a common .zarr; auto asks Slurm or the MPI launcher");

    public static Setting Overwrite { get; } = Setting.Flag("overwrite", "Replace a .zarr that was made with other settings");

    public static IReadOnlyList<Setting> Settings { get; } = [Share, Overwrite];

    public Report Execute() => path is null ? ComputeTemporary() : ComputeStored(path);

    private Report ComputeTemporary()
    {
        PlaneStore store = session.Own(SpoolStore.Temporary(job.Header, outputs.Of(OutputFormat.Csv).Count > 0 ? null : view.Columns));
        IReadOnlyList<IDevice> devices = Compute(store, [.. store.Tiling.Tiles]);
        store.Finish(job.Analysis.Finishing, session.Cancellation);
        return new PlaneStatus(devices).AddTo(view.Show(new PlaneResult(store), session.Cancellation));
    }

    private Report ComputeStored(string folder)
    {
        ZarrStore store = session.Own(ZarrStore.Claim(folder, job.Header, Tiling.Of(job.Header.Plane), overwrite));
        IReadOnlyList<Tile> share = (shard ?? Shard.Whole).TilesOf(store.Tiling);
        IReadOnlyList<Tile> missing = store.Resume(share, session.Cancellation);
        if (missing.Count > 0 && missing.Count < share.Count)
        {
            session.Terminal.Notice($"Resuming '{folder}': {missing.Count} of {share.Count} tiles remain.");
        }

        IReadOnlyList<IDevice> devices;
        try
        {
            devices = Compute(store, missing);
            store.TryFinish(job.Analysis.Finishing, session.Cancellation);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException)
        {
            session.Terminal.Notice($"Stopped with {share.Count(store.Has)} of {share.Count} tiles written to '{folder}'. The same command resumes it.");
            throw;
        }

        var status = new PlaneStatus(devices) { Store = new StoreStatus(folder, store.IsFinished, store.Tiling.Count, missing.Count) { Shard = shard } };
        if (store.IsFinished)
        {
            return status.AddTo(view.Show(new PlaneResult(store), session.Cancellation));
        }

        if (outputs.Paths.Count > 1)
        {
            session.Terminal.Notice("The shard that completes the store writes the other outputs.");
        }

        return status.AddTo(new Report { Summary = _ => { }, Json = _ => { } });
    }

    private IReadOnlyList<IDevice> Compute(PlaneStore store, IReadOnlyList<Tile> tiles)
    {
        using ProgressBar progress = session.Progress(shard is null ? job.Header.Analysis : $"{job.Header.Analysis} {shard}");
        return engine.Compute(job, store, tiles, progress, session.Cancellation);
    }
}
