using GpuDynamics.Devices;
using GpuDynamics.Planes;
using GpuDynamics.Storage;

namespace GpuDynamics.Studies;

/// <summary>Computes a job into the store that was asked for, or into a temporary one, and reports on it.</summary>
internal sealed class PlaneRun
{
    private readonly PlaneJob job;
    private readonly PlaneView view;
    private readonly Engine engine;
    private readonly Session session;
    private readonly Outputs outputs;
    private readonly string? path;
    private readonly StoreOptions options;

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
        Shard? shard = null;
        if (request.Text(Share) is { } text)
        {
            shard = path is null
                ? throw request.Invalid(Share, "needs a store that the shards share. Add an output NAME.zarr.")
                : request.Blame(Share, () => Shard.Parse(text, Environment.GetEnvironmentVariable));
        }

        options = new StoreOptions { Shard = shard, Overwrite = request.Has(Overwrite) };
        if (path is not null)
        {
            engine.CheckStore(path, job, options);
        }
    }

    public static Setting Share { get; } =
        new("shard", "I/N|auto", "Compute share I of N, from 0, into a common .zarr; auto asks Slurm or the MPI launcher");

    public static Setting Overwrite { get; } = Setting.Flag("overwrite", "Replace a .zarr that was made with other settings, or by another version");

    public static IReadOnlyList<Setting> Settings { get; } = [Share, Overwrite];

    public LazyReport Execute() => path is null ? ComputeTemporary() : ComputeStored(path);

    private LazyReport ComputeTemporary()
    {
        PlaneStore Create() => session.Own(SpoolStore.Temporary(job.Header, outputs.WantsCsv ? null : view.Columns));
        (PlaneResult result, IReadOnlyList<IDevice> devices) = WithProgress(bar => engine.ComputeInto(Create, job, bar, session.Cancellation));
        return new PlaneStatus(devices).AddTo(view.Show(result, session.Cancellation));
    }

    private LazyReport ComputeStored(string folder)
    {
        StoredPlane stored = WithProgress(bar => engine.Store(folder, job, options, bar, session.Cancellation));
        var status = new PlaneStatus(stored.Devices)
        {
            Store = new StoreStatus(folder, stored.IsComplete, stored.Tiles, stored.ComputedTiles) { Shard = options.Shard },
        };
        if (stored.IsComplete)
        {
            return status.AddTo(view.Show(stored.Result, session.Cancellation));
        }

        if (outputs.Paths.Count > 1)
        {
            session.Notice("The shard that completes the store writes the other outputs.");
        }

        return status.AddTo(new LazyReport { Summary = _ => { }, Json = _ => { } });
    }

    private T WithProgress<T>(Func<IProgress<double>?, T> compute) => session.WithProgress($"{job.Header.Analysis} {options.Shard}".TrimEnd(), compute);
}
